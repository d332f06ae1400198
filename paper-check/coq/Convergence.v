(* Convergence. From a start in (0, PI] the iterates rise and never pass PI, so they have a limit.
   It is a fixed point, and PI is the only one there. Starts beyond PI follow by symmetry. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Statement Basics Slope.
Open Scope R_scope.

Section WithAtLeastOneTerm.
Variable P : nat.
Hypothesis terms : (1 <= P)%nat.

Lemma step_gains_the_sine x : 0 <= x <= PI -> x + sin x <= step P x.
Proof. intros []. now apply Rplus_le_compat_l, series_at_least_first_term, sin_ge_0. Qed.

Lemma step_approaches x : 0 <= x <= PI -> x <= step P x <= PI.
Proof.
  intros range. split; [|now apply step_never_overshoots].
  pose proof (step_gains_the_sine x range). assert (0 <= sin x) by now apply sin_ge_0. lra.
Qed.

Lemma only_fixed_point x : 0 < x <= PI -> step P x = x -> x = PI.
Proof.
  intros [positive [below | at_PI]] fixed; [|exact at_PI].
  assert (x + sin x <= step P x) by (apply step_gains_the_sine; lra).
  pose proof (sin_gt_0 x positive below). lra.
Qed.

Lemma limit_is_fixed x0 (l : R) : is_lim_seq (fun n => Nat.iter n (step P) x0) l -> step P l = l.
Proof.
  intros limit. apply Rbar_finite_eq.
  rewrite <- (is_lim_seq_unique _ _ (proj1 (is_lim_seq_incr_1 _ _) limit)).
  symmetry. apply is_lim_seq_unique, (is_lim_seq_continuous (step P)); [|exact limit].
  apply continuity_pt_filterlim, (ex_derive_continuous (step P)).
  exists (slope P l). apply step_derivative.
Qed.

Lemma converges_from_the_left x0 : 0 < x0 <= PI -> is_lim_seq (fun n => Nat.iter n (step P) x0) PI.
Proof.
  intros start. set (x n := Nat.iter n (step P) x0).
  assert (range : forall n, x0 <= x n <= PI).
  { induction n as [|n IH]; [simpl; lra|].
    change (x (S n)) with (step P (x n)). destruct (step_approaches (x n)); lra. }
  destruct (ex_finite_lim_seq_incr x PI) as [l limit].
  - intros n. apply step_approaches. destruct (range n). lra.
  - apply range.
  - replace PI with l; [exact limit|]. apply only_fixed_point; [|exact (limit_is_fixed x0 l limit)].
    pose proof (is_lim_seq_le _ _ _ _ (fun n => proj1 (range n)) (is_lim_seq_const x0) limit).
    pose proof (is_lim_seq_le _ _ _ _ (fun n => proj2 (range n)) limit (is_lim_seq_const PI)).
    simpl in *. lra.
Qed.

Lemma iterates_mirror x0 n : 2 * PI - Nat.iter n (step P) (2 * PI - x0) = Nat.iter n (step P) x0.
Proof. induction n as [|n IH]; simpl; [ring | now rewrite <- step_mirror, IH]. Qed.

Lemma iterates_converge x0 : 0 < x0 < 2 * PI -> is_lim_seq (fun n => Nat.iter n (step P) x0) PI.
Proof.
  intros start. destruct (Rle_dec x0 PI); [apply converges_from_the_left; lra|].
  apply (is_lim_seq_ext _ _ _ (iterates_mirror x0)).
  replace (Finite PI) with (Finite (2 * PI - PI)) by (f_equal; ring).
  apply is_lim_seq_minus'; [apply is_lim_seq_const | apply converges_from_the_left; lra].
Qed.

End WithAtLeastOneTerm.
