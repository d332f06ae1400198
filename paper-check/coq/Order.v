(* The exact order. The error of a step is the first term left out, plus the error of the step
   with one more term, and the error bound makes the latter negligible. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Statement Basics Derivatives ErrorBound.
Open Scope R_scope.

Lemma error_constant P : odd_product P ^ 2 / INR (fact (2 * P + 1)) = coefficient P.
Proof.
  rewrite <- weight_times_factorial, Nat.add_1_r, fact_simpl, mult_INR, S_INR, INR_double.
  unfold coefficient. pose proof (pos_INR P). field. split; [lra | apply INR_fact_neq_0].
Qed.

Lemma limit_of_differentiable (f : R -> R) x l : ex_derive f x -> f x = l -> is_lim f x l.
Proof.
  intros smooth <-. apply is_lim_continuity, continuity_pt_filterlim.
  now apply (ex_derive_continuous f).
Qed.

Lemma sine_ratio_limit : is_lim (fun x => - sin x / (x - PI)) PI 1.
Proof.
  apply (is_lim_ext (fun x => sin (1 * x + - PI) / (1 * x + - PI))).
  - intros x. rewrite Rmult_1_l. fold (x - PI).
    rewrite sin_minus, sin_PI, cos_PI. f_equal. f_equal. ring.
  - apply (is_lim_comp_lin (fun h => sin h / h)); [|lra].
    simpl. replace (1 * PI + - PI) with 0 by ring. apply is_lim_sinc_0.
Qed.

Lemma sine_ratio_power_limit n : is_lim (fun x => (- sin x / (x - PI)) ^ n) PI 1.
Proof.
  induction n as [|n IH]; [exact (is_lim_const 1 PI)|].
  rewrite <- (Rmult_1_r 1). exact (is_lim_mult _ _ PI 1 1 sine_ratio_limit IH I).
Qed.

Lemma scaled_error_bound P x : x <> PI -> Rabs (x - PI) < PI / 2 ->
  Rabs ((step (S P) x - PI) / (x - PI) ^ (2 * P + 1)) <=
  Rabs ((- sin x / (x - PI)) ^ (2 * P + 1)) * (coefficient (S P) * sin x ^ 2 / (1 - sin x ^ 2)).
Proof.
  intros apart near. unfold Rdiv at 1 2. rewrite Rpow_mult_distr, pow_inv, !Rabs_mult.
  eapply Rle_trans; [apply Rmult_le_compat_r; [apply Rabs_pos | now apply step_error_bound]|].
  replace (2 * S P + 1)%nat with (2 * P + 1 + 2)%nat by lia.
  rewrite (pow_add _ _ 2), pow2_abs, <- RPow_abs, Rabs_Ropp. apply Req_le. unfold Rdiv. ring.
Qed.

Lemma next_error_negligible P : is_lim (fun x => (step (S P) x - PI) / (x - PI) ^ (2 * P + 1)) PI 0.
Proof.
  set (small x := coefficient (S P) * sin x ^ 2 / (1 - sin x ^ 2)).
  set (bound x := Rabs ((- sin x / (x - PI)) ^ (2 * P + 1)) * small x).
  assert (vanishes : is_lim bound PI 0).
  { rewrite <- (Rmult_0_r (Rabs 1)). apply (is_lim_mult _ small PI (Rabs 1) 0); [| |exact I].
    - apply (is_lim_Rabs _ PI 1), sine_ratio_power_limit.
    - apply limit_of_differentiable; unfold small; [auto_derive|]; rewrite sin_PI; lra. }
  apply (is_lim_le_le_loc (fun x => - bound x) bound); [| |exact vanishes].
  - exists (mkposreal _ PI2_RGT_0). intros x near apart.
    now apply Rabs_le_between, scaled_error_bound.
  - rewrite <- Ropp_0. exact (is_lim_opp _ _ _ vanishes).
Qed.

Lemma error_ratio_limit P :
  is_lim (fun x => (step P x - PI) / (x - PI) ^ (2 * P + 1)) PI (coefficient P).
Proof.
  apply (is_lim_ext (fun x => (step (S P) x - PI) / (x - PI) ^ (2 * P + 1) +
                              coefficient P * (- sin x / (x - PI)) ^ (2 * P + 1))).
  - intros x. unfold step, Rdiv. cbn [series]. rewrite Rpow_mult_distr, pow_inv, pow_odd_opp. ring.
  - replace (Finite (coefficient P)) with (Finite (0 + coefficient P * 1)) by (f_equal; ring).
    apply is_lim_plus'; [apply next_error_negligible|].
    apply (is_lim_scal_l _ _ PI 1), sine_ratio_power_limit.
Qed.
