(* From the error of one butterfly to that of n levels. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds FftModel FftBounds Modulus Circle Sums Butterfly Transform.
Open Scope R_scope.

Lemma energy_against_joined half x low high :
  energy (half + half) (difference x (joined half low high)) =
  energy half (difference x low) + energy half (difference (after half x) high).
Proof.
  rewrite energy_halves. f_equal; apply energy_ext; intros; unfold after, difference.
  - now rewrite joined_low.
  - now rewrite joined_high.
Qed.

Lemma root_of_power_squared n : sqrt (2 ^ n) ^ 2 = 2 ^ n.
Proof. apply pow2_sqrt, pow_le. lra. Qed.

Section Model.
Variables u b : R.
Hypotheses (u_sign : 0 <= u) (b_sign : 0 <= b).

Lemma forward_growth_at_least_1 : 1 <= forward_growth u b.
Proof.
  unfold forward_growth. assert (1 <= (1 + u) ^ 3) by (apply pow_R1_Rle; lra).
  assert (1 <= (1 + b) * (1 + u) ^ 3) by nra. nra.
Qed.

Lemma inverse_growth_covers_a_sum : 1 + u <= inverse_growth u b.
Proof. unfold inverse_growth. assert (1 + u <= (1 + u) ^ 3) by nra. nra. Qed.

Lemma level_error half w (x p m : vector) : Cmod w = 1 ->
  (forall k, (k < half)%nat -> forward_butterfly u b w (x k) (after half x k) (p k) (m k)) ->
  energy half (difference p (fun k => x k + w * after half x k)%C) +
  energy half (difference m (fun k => x k - w * after half x k)%C) <=
  (forward_growth u b - 1) ^ 2 * (2 * energy (half + half) x).
Proof.
  intros unit butterflies. rewrite <- (level_energy half w x unit). unfold energy.
  rewrite <- !total_plus, <- total_scale. apply total_le. intros k below.
  rewrite <- !pair_norm_squared, <- Rpow_mult_distr. apply pow_incr. split; [apply sqrt_pos|].
  apply forward_butterfly_error_bound; auto.
Qed.

Variable leaf : nat.

Lemma forward_error_bound n : forall angle x result, rounded_forward u b leaf n angle x result ->
  euclidean (points leaf n) (difference result (forward leaf n angle x)) <=
  (forward_growth u b ^ n - 1) * sqrt (2 ^ n) * euclidean (points leaf n) x.
Proof.
  pose proof forward_growth_at_least_1. set (g := forward_growth u b) in *.
  induction n as [|n IH]; intros angle x result.
  { intros same. apply euclidean_le; [simpl; lra|]. unfold energy, difference. rewrite <- total_scale.
    apply total_le. intros k below. rewrite same, (modulus_squared (_ - _)%C) by exact below. simpl. lra. }
  intros (p & m & level%level_error & low%IH & high%IH); [|apply turn_modulus]. fold g in level. clear IH.
  assert (sign : 0 <= (g ^ n - 1) * sqrt (2 ^ n)).
  { pose proof (pow_R1_Rle g n). apply Rmult_le_pos; [lra | apply sqrt_pos]. }
  apply euclidean_le in low, high; [|exact sign..]. cbn [forward points]. set (half := points leaf n) in *.
  pose proof (level_energy half _ x (turn_modulus (angle / 2))) as doubled.
  set (p0 := fun k => (x k + _)%C) in *. set (m0 := fun k => (x k - _)%C) in *.
  set (norm := euclidean (half + half)).
  pose proof (sqrt_pos 2). assert (two : sqrt 2 ^ 2 = 2) by (apply pow2_sqrt; lra).
  assert (after_level : norm (joined half p m) <= (g - 1) * sqrt 2 * norm x + sqrt 2 * norm x).
  { apply (minkowski _ _ (joined half (difference p p0) (difference m m0)) (joined half p0 m0)).
    - intros k. unfold joined, difference. destruct (k <? half)%nat; ring.
    - apply euclidean_le; [nra|]. rewrite energy_joined, Rpow_mult_distr, two. lra.
    - apply euclidean_le; [nra|]. rewrite energy_joined, two. lra. }
  (* The later levels err on what this one computed, and carry its error along. *)
  set (later p m := joined half (forward leaf n (angle / 2) p) (forward leaf n (angle / 2 + PI) m)).
  apply Rle_trans with
    ((g ^ n - 1) * sqrt (2 ^ n) * norm (joined half p m) + sqrt (2 ^ n) * ((g - 1) * sqrt 2) * norm x).
  - apply (minkowski _ _ (difference result (later p m)) (later (difference p p0) (difference m m0))); unfold later.
    + intros k. unfold joined. unfold difference at 1 2.
      rewrite (forward_difference leaf n _ p p0 (difference p p0)),
        (forward_difference leaf n _ m m0 (difference m m0)) by reflexivity.
      destruct (k <? half)%nat; ring.
    + apply euclidean_le; [exact sign|]. rewrite energy_against_joined, energy_joined. lra.
    + apply euclidean_le; [apply Rmult_le_pos; [apply sqrt_pos | nra]|].
      rewrite energy_joined, !(forward_energy leaf n), !Rpow_mult_distr, root_of_power_squared, two.
      apply (Rmult_le_compat_l (2 ^ n)) in level; [fold half | apply pow_le]; lra.
  - apply (Rmult_le_compat_l _ _ _ sign) in after_level. cbn [pow]. rewrite sqrt_mult_alt by lra. lra.
Qed.

Lemma sum_and_difference (p m : C) r s : Cmod p <= r -> Cmod m <= s ->
  Cmod (p + m)%C <= r + s /\ Cmod (p - m)%C <= r + s.
Proof. split; (eapply modulus_of_sum; [reflexivity | | rewrite ?Cmod_opp]; assumption). Qed.

Lemma times_conjugate_turn z x : Cmod (z * Cconj (turn x))%C = Cmod z.
Proof. rewrite Cmod_mult, modulus_conjugate, turn_modulus. ring. Qed.

(* The input [z] may itself stand for an [exact] one. *)
Lemma inverse_error_bound n : forall angle z exact result, rounded_inverse u b leaf n angle z result ->
  forall k, (k < points leaf n)%nat ->
  Cmod (result k) <= inverse_growth u b ^ n * sum_of_moduli leaf n (k mod leaf) z /\
  distance (result k) (inverse leaf n angle exact k) <=
  (inverse_growth u b ^ n - 1) * sum_of_moduli leaf n (k mod leaf) z +
  sum_of_moduli leaf n (k mod leaf) (difference z exact).
Proof.
  pose proof inverse_growth_covers_a_sum. set (g := inverse_growth u b) in *.
  induction n as [|n IH]; intros angle z exact result.
  { intros same k below. rewrite !sum_of_moduli_in_one_leaf, Nat.mod_small, same by exact below.
    unfold difference, distance. simpl. lra. }
  intros (p & m & low & high & butterflies). cbn [inverse points]. apply by_halves. intros k below.
  rewrite joined_low, joined_high, !sum_of_moduli_halves, (proj2 (place_in_leaf _ _ _ below)) by assumption.
  set (upper := after (points leaf n)) in *.
  destruct (IH _ _ exact _ low k below) as [p_size p_error].
  destruct (IH _ _ (upper exact) _ high k below) as [m_size m_error].
  destruct (inverse_butterfly_error_bound u b u_sign _ _ _ _ _ (turn_modulus _) (butterflies k below))
    as [first second].
  change (upper (difference z exact)) with (difference (upper z) (upper exact)).
  fold g in second. unfold upper, after in second.
  set (p0 := inverse leaf n _ exact k) in *. set (m0 := inverse leaf n _ (upper exact) k) in *.
  destruct (sum_and_difference _ _ _ _ p_size m_size) as [sum_size difference_size].
  destruct (sum_and_difference _ _ _ _ p_error m_error) as [sum_error difference_error].
  set (size := g ^ n * _ + _) in *.
  assert (first_error : distance (result k) (p k + m k)%C <= (g - 1) * size).
  { eapply Rle_trans; [exact first|]. apply Rmult_le_compat; auto using Cmod_ge_0. lra. }
  assert (second_error := Rle_trans _ _ _ second (Rmult_le_compat_l (g - 1) _ _ ltac:(lra) difference_size)).
  rewrite <- (times_conjugate_turn _ (angle / 2)) in difference_size.
  rewrite <- (times_conjugate_turn _ (angle / 2)) in difference_error.
  repeat split; eapply Rle_trans.
  1: exact (modulus_near _ _ _ _ first_error sum_size).
  2: eapply modulus_of_sum; [|exact first_error | exact sum_error]; ring.
  3: exact (modulus_near _ _ _ _ second_error difference_size).
  4: eapply modulus_of_sum; [|exact second_error | exact difference_error]; ring.
  all: unfold size; cbn [pow]; lra.
Qed.

Lemma inverse_error_on_exact_input n angle z result k :
  rounded_inverse u b leaf n angle z result -> (k < points leaf n)%nat ->
  distance (result k) (inverse leaf n angle z k) <= (inverse_growth u b ^ n - 1) * sum_of_moduli leaf n (k mod leaf) z.
Proof.
  intros rounded below. destruct (inverse_error_bound n angle z z result rounded k below) as [_ error].
  rewrite (sum_of_moduli_of_zero _ _ _ (difference z z)) in error; [lra | intros; unfold difference; ring].
Qed.
End Model.
