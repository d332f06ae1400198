(* The error bound. Left of PI, the bound on the second derivative is integrated twice from PI;
   right of PI it follows by symmetry. No arcsine and no infinite series is needed. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Statement Basics Slope.
Open Scope R_scope.

Lemma second_quadrant x : PI / 2 < x <= PI -> 0 <= sin x /\ cos x < 0.
Proof. intros range. pose proof PI_RGT_0. split; [apply sin_ge_0 | apply cos_lt_0]; lra. Qed.

Lemma slope_bound P x : PI / 2 < x <= PI -> slope P x <= - weight P * sin x ^ (2 * P) / cos x.
Proof.
  intros range.
  apply (compare_backwards (slope P) (bend P) (fun y => - weight P * sin y ^ (2 * P) / cos y)
           (fun y => bend P y - weight P * sin y ^ (2 * P) * sin y / cos y ^ 2) x PI).
  - lra.
  - intros y _. apply slope_derivative.
  - intros y inside. destruct (second_quadrant y); [lra|].
    unfold bend. set (n := (2 * P)%nat). auto_derive; [|field]; lra.
  - intros y inside. destruct (second_quadrant y); [lra|].
    enough (0 <= weight P * sin y ^ (2 * P) * sin y / cos y ^ 2) by lra.
    pose proof (weight_positive P).
    apply Rdiv_le_0_compat; [|nra]. auto using Rmult_le_pos, Rlt_le, pow_le.
  - rewrite slope_at_PI, sin_PI, cos_PI. lra.
Qed.

Lemma shortfall_bound P x :
  PI / 2 < x <= PI -> PI - coefficient P * sin x ^ (2 * P + 1) / cos x ^ 2 <= step P x.
Proof.
  intros range.
  apply (compare_backwards (fun y => PI - coefficient P * sin y ^ (2 * P + 1) / cos y ^ 2)
           (fun y => - weight P * sin y ^ (2 * P) / cos y +
                     2 * coefficient P * sin y ^ (2 * P) * sin y ^ 2 / (- cos y) ^ 3)
           (step P) (slope P) x PI).
  - lra.
  - intros y inside. destruct (second_quadrant y); [lra|]. rewrite Nat.add_1_r.
    remember (S (2 * P)) as n. auto_derive; [nra|]. subst n.
    cbn [pred pow]. rewrite S_INR, INR_double.
    unfold coefficient. pose proof (pos_INR P). field; lra.
  - intros y _. apply step_derivative.
  - intros y inside. destruct (second_quadrant y); [lra|].
    rewrite <- (Rplus_0_r (slope P y)). apply Rplus_le_compat; [apply slope_bound; lra|].
    pose proof (coefficient_positive P).
    apply Rdiv_le_0_compat; [|apply pow_lt; lra].
    do 2 (apply Rmult_le_pos; [|now apply pow_le]). lra.
  - rewrite step_at_PI, sin_PI, pow_odd. lra.
Qed.

Lemma error_bound_left P x : PI / 2 < x <= PI ->
  Rabs (step P x - PI) <= coefficient P * Rabs (sin x) ^ (2 * P + 1) / (1 - sin x ^ 2).
Proof.
  intros range. destruct (second_quadrant x range). pose proof (shortfall_bound P x range).
  assert (step P x <= PI) by (apply step_never_overshoots; lra).
  rewrite <- cos_squared, Rabs_left1, Rabs_pos_eq; lra.
Qed.

Lemma step_error_bound P x : Rabs (x - PI) < PI / 2 ->
  Rabs (step P x - PI) <= coefficient P * Rabs (sin x) ^ (2 * P + 1) / (1 - sin x ^ 2).
Proof.
  intros near%Rabs_def2. destruct (Rle_dec x PI); [apply error_bound_left; lra|].
  replace (step P x - PI) with (- (step P (2 * PI - x) - PI)) by (rewrite step_mirror; ring).
  replace (sin x ^ 2) with ((- sin x) ^ 2) by ring.
  rewrite Rabs_Ropp, <- (Rabs_Ropp (sin x)), <- sin_mirror. apply error_bound_left. lra.
Qed.
