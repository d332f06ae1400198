(* From the error of one butterfly to that of n levels. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds FftBounds Modulus Circle Sums Butterfly Transform.
Open Scope R_scope.

Definition difference (x y : vector) : vector := fun k => (x k - y k)%C.

Lemma energy_against_joined n x low high :
  energy (S n) (difference x (joined n low high)) =
  energy n (difference x low) + energy n (difference (upper_half n x) high).
Proof.
  rewrite energy_halves. f_equal; apply energy_ext; intros; unfold upper_half, difference.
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

Lemma level_error n w (x p m : vector) : Cmod w = 1 ->
  (forall k, (k < 2 ^ n)%nat -> forward_butterfly u b w (x k) (upper_half n x k) (p k) (m k)) ->
  energy n (difference p (fun k => x k + w * upper_half n x k)%C) +
  energy n (difference m (fun k => x k - w * upper_half n x k)%C) <=
  (forward_growth u b - 1) ^ 2 * (2 * energy (S n) x).
Proof.
  intros unit butterflies. rewrite <- (level_energy n w x unit). unfold energy.
  rewrite <- !total_plus, <- total_scale. apply total_le. intros k below.
  rewrite <- !pair_norm_squared, <- Rpow_mult_distr. apply pow_incr. split; [apply sqrt_pos|].
  apply forward_butterfly_error_bound; auto.
Qed.

Lemma forward_error_bound n : forall angle x result, rounded_forward u b n angle x result ->
  euclidean n (difference result (forward n angle x)) <=
  (forward_growth u b ^ n - 1) * sqrt (2 ^ n) * euclidean n x.
Proof.
  pose proof forward_growth_at_least_1. set (g := forward_growth u b) in *.
  induction n as [|n IH]; intros angle x result.
  { intros same. apply euclidean_le; [simpl; lra|]. unfold energy, difference. cbn [total Nat.pow forward].
    rewrite same, (modulus_squared (_ - _)%C). simpl. lra. }
  intros (p & m & level%level_error & low%IH & high%IH); [|apply turn_modulus]. fold g in level.
  assert (sign : 0 <= (g ^ n - 1) * sqrt (2 ^ n)).
  { pose proof (pow_R1_Rle g n). apply Rmult_le_pos; [lra | apply sqrt_pos]. }
  apply euclidean_le in low, high; [|exact sign..].
  cbn [forward]. pose proof (level_energy n _ x (turn_modulus (angle / 2))) as doubled.
  set (p0 := fun k => (x k + _)%C) in *. set (m0 := fun k => (x k - _)%C) in *.
  pose proof (sqrt_pos 2). assert (two : sqrt 2 ^ 2 = 2) by (apply pow2_sqrt; lra).
  assert (after_level : euclidean (S n) (joined n p m) <=
                        (g - 1) * sqrt 2 * euclidean (S n) x + sqrt 2 * euclidean (S n) x).
  { apply (minkowski _ _ (joined n (difference p p0) (difference m m0)) (joined n p0 m0)).
    - intros k _. unfold joined, difference. destruct (k <? 2 ^ n)%nat; ring.
    - apply euclidean_le; [nra|]. rewrite energy_joined, Rpow_mult_distr, two. lra.
    - apply euclidean_le; [nra|]. rewrite energy_joined, two. lra. }
  (* The later levels err on what this one computed, and carry its error along. *)
  set (later := joined n (forward n (angle / 2) p) (forward n (angle / 2 + PI) m)).
  apply Rle_trans with ((g ^ n - 1) * sqrt (2 ^ n) * euclidean (S n) (joined n p m) +
                        sqrt (2 ^ n) * ((g - 1) * sqrt 2) * euclidean (S n) x).
  - apply (minkowski _ _ (difference result later)
             (joined n (forward n (angle / 2) (difference p p0)) (forward n (angle / 2 + PI) (difference m m0)))).
    + intros k _. unfold later, joined. unfold difference at 1 2.
      rewrite (forward_difference n _ p p0 (difference p p0)),
        (forward_difference n _ m m0 (difference m m0)) by reflexivity.
      destruct (k <? 2 ^ n)%nat; ring.
    + apply euclidean_le; [exact sign|]. unfold later. rewrite energy_against_joined, energy_joined. lra.
    + apply euclidean_le; [apply Rmult_le_pos; [apply sqrt_pos | nra]|].
      rewrite energy_joined, !forward_energy, !Rpow_mult_distr, root_of_power_squared, two.
      apply (Rmult_le_compat_l (2 ^ n)) in level; [|apply pow_le]; lra.
  - apply (Rmult_le_compat_l _ _ _ sign) in after_level. cbn [pow]. rewrite sqrt_mult_alt by lra. lra.
Qed.

Lemma sum_and_difference (p m : C) r s : Cmod p <= r -> Cmod m <= s ->
  Cmod (p + m)%C <= r + s /\ Cmod (p - m)%C <= r + s.
Proof. split; (eapply modulus_of_sum; [reflexivity | | rewrite ?Cmod_opp]; assumption). Qed.

Lemma times_conjugate_turn z x : Cmod (z * Cconj (turn x))%C = Cmod z.
Proof. rewrite Cmod_mult, modulus_conjugate, turn_modulus. ring. Qed.

(* The input [z] may itself stand for an [exact] one. *)
Lemma inverse_error_bound n : forall angle z exact result, rounded_inverse u b n angle z result ->
  forall k, (k < 2 ^ n)%nat ->
  Cmod (result k) <= inverse_growth u b ^ n * sum_of_moduli n z /\
  distance (result k) (inverse n angle exact k) <=
  (inverse_growth u b ^ n - 1) * sum_of_moduli n z + sum_of_moduli n (difference z exact).
Proof.
  pose proof inverse_growth_covers_a_sum. set (g := inverse_growth u b) in *.
  induction n as [|n IH]; intros angle z exact result.
  { intros same k below. replace k with O by (simpl in below; lia).
    unfold sum_of_moduli, difference, distance. simpl. rewrite same. lra. }
  intros (p & m & low & high & butterflies). apply by_halves. intros k below.
  destruct (IH _ _ exact _ low k below) as [p_size p_error].
  destruct (IH _ _ (upper_half n exact) _ high k below) as [m_size m_error].
  destruct (inverse_butterfly_error_bound u b u_sign _ _ _ _ _ (turn_modulus _) (butterflies k below))
    as [first second].
  cbn [inverse]. rewrite joined_low, joined_high, !sum_of_moduli_halves by assumption.
  change (upper_half n (difference z exact)) with (difference (upper_half n z) (upper_half n exact)).
  fold g in second. unfold upper_half in second.
  set (p0 := inverse n _ exact k) in *. set (m0 := inverse n _ (upper_half n exact) k) in *.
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

Lemma inverse_error_on_exact_input n angle z result k : rounded_inverse u b n angle z result -> (k < 2 ^ n)%nat ->
  distance (result k) (inverse n angle z k) <= (inverse_growth u b ^ n - 1) * sum_of_moduli n z.
Proof.
  intros rounded below. destruct (inverse_error_bound n angle z z result rounded k below) as [_ error].
  enough (sum_of_moduli n (difference z z) = 0 * sum_of_moduli n z) by lra.
  unfold sum_of_moduli, difference. rewrite <- total_scale. apply total_ext.
  intros. apply modulus_eq; simpl; lra.
Qed.
End Model.
