(* Errors of points z / conj z on the unit circle. *)
Require Import Reals Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds Modulus.
Open Scope R_scope.

Lemma conjugate_nonzero z : z <> RtoC 0 -> Cconj z <> RtoC 0.
Proof. rewrite !Cmod_gt_0. now rewrite modulus_conjugate. Qed.

Lemma turn_modulus x : Cmod (turn x) = 1.
Proof. apply modulus_eq; [lra|]. pose proof (sin2_cos2 x). unfold Rsqr in *. simpl. lra. Qed.

Lemma turn_sum x y : turn (x + y) = (turn x * turn y)%C.
Proof. unfold turn, Cmult. rewrite cos_plus, sin_plus. simpl. f_equal. ring. Qed.

Lemma rotation_modulus z : z <> RtoC 0 -> Cmod (rotation z) = 1.
Proof.
  intros nonzero. unfold rotation. rewrite Cmod_div, modulus_conjugate by now apply conjugate_nonzero.
  apply Cmod_gt_0 in nonzero. field. lra.
Qed.

Lemma rotation_product z w : z <> RtoC 0 -> w <> RtoC 0 -> rotation (z * w)%C = (rotation z * rotation w)%C.
Proof.
  intros ?%conjugate_nonzero ?%conjugate_nonzero. unfold rotation.
  replace (Cconj (z * w)%C) with (Cconj z * Cconj w)%C by (apply injective_projections; simpl; ring).
  now field.
Qed.

Lemma rotation_of_half_turn x : rotation (turn (x / 2)) = turn x.
Proof.
  replace (turn x) with (turn (x / 2 + x / 2)) by (f_equal; field). rewrite turn_sum.
  pose proof (modulus_squared (turn (x / 2))) as unit. rewrite turn_modulus in unit.
  destruct (turn (x / 2)) as [c s]. unfold rotation, Cdiv, Cinv, Cconj. cbn [fst snd] in *.
  replace (c ^ 2 + (- s) ^ 2) with 1 by lra. do 2 f_equal; field.
Qed.

(* The chord is twice the sine of the angle between w and z. *)
Lemma chord w z : w <> RtoC 0 -> z <> RtoC 0 ->
  distance (rotation w) (rotation z) = 2 * Rabs (snd (w * Cconj z)%C) / (Cmod w * Cmod z).
Proof.
  intros ?%conjugate_nonzero ?%conjugate_nonzero. unfold distance, rotation.
  replace (w / Cconj w - z / Cconj z)%C with ((w * Cconj z - z * Cconj w) / (Cconj w * Cconj z))%C by now field.
  rewrite Cmod_div, Cmod_mult, !modulus_conjugate by now apply Cmult_neq_0. f_equal.
  apply modulus_eq; [pose proof (Rabs_pos (snd (w * Cconj z)%C)); lra|].
  rewrite Rpow_mult_distr, pow2_abs. simpl. ring.
Qed.

Lemma chord_bound w z : w <> RtoC 0 -> z <> RtoC 0 ->
  distance (rotation w) (rotation z) <= 2 * Cmod (w - z)%C / Cmod z.
Proof.
  intros w_nonzero z_nonzero. rewrite chord by assumption. rewrite Cmod_gt_0 in *.
  apply Rle_div_l; [nra|].
  replace (snd (w * Cconj z)%C) with (snd (Cconj w * (w - z))%C) by (simpl; ring).
  rewrite <- (Rmult_comm (Cmod w * Cmod z)).
  replace (Cmod w * Cmod z * _) with (2 * Cmod (Cconj w * (w - z))%C).
  - apply Rmult_le_compat_l; [lra | apply imaginary_le_modulus].
  - rewrite Cmod_mult, modulus_conjugate. field. lra.
Qed.

Lemma rounding_moves_little (z w : C) e : z <> RtoC 0 -> w <> RtoC 0 ->
  Rabs (Re w - Re z) <= e -> Rabs (Im w - Im z) <= e -> distance (rotation w) (rotation z) <= 6 * e / Cmod z.
Proof.
  intros z_nonzero w_nonzero real imaginary. eapply Rle_trans; [now apply chord_bound|].
  apply Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat, Cmod_gt_0|].
  enough (Cmod (w - z)%C <= 3 * e) by lra. pose proof (Rabs_pos (Re w - Re z)).
  apply modulus_le; [lra|]. apply square_le in real, imaginary. unfold Re, Im in *. simpl. nra.
Qed.

Lemma distances_add x y (z w : C) : z <> RtoC 0 -> w <> RtoC 0 ->
  distance (turn (x + y)) (rotation (z * w)%C) <= distance (turn x) (rotation z) + distance (turn y) (rotation w).
Proof.
  intros z_nonzero w_nonzero. rewrite turn_sum, rotation_product by assumption. unfold distance.
  apply (modulus_of_sum _ ((turn x - rotation z) * turn y)%C (rotation z * (turn y - rotation w))%C).
  - ring.
  - rewrite Cmod_mult, turn_modulus. lra.
  - rewrite Cmod_mult, rotation_modulus by assumption. lra.
Qed.

Lemma sine_within_distance x (z : C) : z <> RtoC 0 ->
  Rabs (sin x - 2 * Re z * Im z / (Re z ^ 2 + Im z ^ 2)) <= distance (turn x) (rotation z).
Proof.
  intros nonzero%Cmod_gt_0. pose proof (modulus_squared z).
  eapply Rle_trans; [|apply imaginary_le_modulus]. apply Req_le. f_equal.
  unfold Re, Im. simpl. field. nra.
Qed.
