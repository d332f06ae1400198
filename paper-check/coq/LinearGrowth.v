(* Small relative errors compound to hardly more than their sum, since 1 + s <= exp s <= 1 / (1 - s). *)
Require Import Reals Lra.
From Pifix Require Import Basics FftBounds.
Open Scope R_scope.

Definition within (growth sum : R) : Prop := 0 <= growth <= exp sum.

Lemma within_one s : 0 <= s -> within (1 + s) s.
Proof. split; [lra | apply exp_ineq1_le]. Qed.

Lemma within_product g h s t : within g s -> within h t -> within (g * h) (s + t).
Proof. unfold within. rewrite exp_plus. nra. Qed.

Lemma within_power g s n : within g s -> within (g ^ n) (INR n * s).
Proof.
  intros one. induction n as [|n IH]; [unfold within; simpl; rewrite Rmult_0_l, exp_0; lra|].
  rewrite S_INR. replace (_ * s) with (s + INR n * s) by ring. now apply within_product.
Qed.

Lemma within_nearly_linear g s t : within g s -> s <= t -> 0 <= t <= / 10 ^ 10 -> g - 1 <= t * (1 + / 10 ^ 9).
Proof.
  intros [sign bound] larger small. pose proof (exp_ineq1_le (- s)). pose proof (exp_pos s).
  assert (exp s * exp (- s) = 1) by (rewrite <- exp_plus, Rplus_opp_r; apply exp_0).
  assert (exp s * (1 - t) <= 1) by nra. assert (exp s <= 1 + / 10 ^ 9) by nra. nra.
Qed.

Lemma growth_is_nearly_linear : linear_growth.
Proof.
  intros u b n products root precision levels%le_INR few%le_INR.
  rewrite (INR_IZR_INZ 64) in levels, few. simpl in levels, few.
  pose proof (pos_INR n). pose proof (pos_INR products). eapply within_nearly_linear.
  - unfold whole_growth, forward_growth, leaf_growth, inverse_growth.
    repeat lazymatch goal with
           | |- within (_ ^ _) _ => eapply within_power
           | |- within (_ * _) _ => eapply within_product
           | |- within (1 + _) _ => apply within_one; lra
           end.
  - rewrite plus_INR, !INR_double. simpl. nra.
  - assert (0 <= INR n * b <= 64 * u) by nra. assert (0 <= INR n * u <= 64 * u) by nra.
    assert (0 <= INR products * u <= 64 * u) by nra. lra.
Qed.
