(* The remainder of the Pade approximant. Each is the integral of d/2 times the one before. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds Basics PadePolynomial.
Open Scope R_scope.

(* The imaginary part of conj(z_n) exp(i (d/2 + phase)). Phase 0 gives half the remainder. *)
Definition wave (phase : R) (n : nat) (d : R) : R :=
  fst (numerator d n) * sin (d / 2 + phase) - snd (numerator d n) * cos (d / 2 + phase).

Definition wave_slope (phase : R) (n : nat) (d : R) : R :=
  match n with O => cos (d / 2 + phase) / 2 | S k => d / 2 * wave phase k d end.

Lemma wave_recurrence phase n d :
  wave phase (S (S n)) d = (4 * INR n + 6) * wave phase (S n) d - d ^ 2 * wave phase n d.
Proof. unfold wave. rewrite numerator_recurrence. cbn [fst snd Cminus Cplus Copp Cmult RtoC]. ring. Qed.

Lemma wave_next phase n d :
  wave phase (S n) d = (4 * INR n + 2) * wave phase n d - 2 * d * wave_slope phase n d.
Proof.
  destruct n; cbn [wave_slope]; [unfold wave; simpl | rewrite wave_recurrence, S_INR]; field.
Qed.

Lemma wave_derivative phase n d : is_derive (wave phase n) d (wave_slope phase n d).
Proof.
  induction n as [| |n older old] using two_step_induction.
  1, 2: unfold wave_slope, wave; simpl; auto_derive; [trivial | unfold Rdiv; field].
  eapply is_derive_ext; [intros t; symmetry; apply wave_recurrence|].
  auto_derive; [repeat split; eexists; eassumption|].
  rewrite (is_derive_unique (fun t : R => wave phase n t) _ _ older),
    (is_derive_unique (fun t : R => wave phase (S n) t) _ _ old).
  cbn [wave_slope]. rewrite wave_next. field.
Qed.

(* (2n)! / n! *)
Fixpoint value_at_0 (n : nat) : R := match n with O => 1 | S k => (4 * INR k + 2) * value_at_0 k end.

Lemma value_at_0_positive n : 0 < value_at_0 n.
Proof. induction n as [|n IH]; cbn [value_at_0]; [|pose proof (pos_INR n)]; nra. Qed.

Lemma wave_at_0 phase n : wave phase n 0 = value_at_0 n * sin phase.
Proof.
  induction n as [|n IH]; [|rewrite wave_next, IH; cbn [value_at_0]; ring].
  unfold wave. replace (0 / 2 + phase) with phase by field. simpl. ring.
Qed.

Lemma remainder_bound n d : Rabs (wave 0 n d) <= / value_at_0 (S n) * Rabs d ^ S (2 * n).
Proof.
  revert d. induction n as [|n IH]; intros d.
  all: apply (power_bound _ _ _ _ (wave_derivative 0 _)); [rewrite wave_at_0, sin_0; ring | intros t].
  - pose proof (COS_bound (t / 2 + 0)). simpl. apply Rabs_le. lra.
  - cbn [wave_slope]. unfold Rdiv. rewrite !Rabs_mult, (Rabs_pos_eq (/ 2)) by lra.
    eapply Rle_trans; [apply Rmult_le_compat_l; [pose proof (Rabs_pos t); lra | apply IH]|].
    rewrite (S_INR (2 * _)), INR_double. replace (2 * S n)%nat with (S (S (2 * n))) by lia.
    pose proof (value_at_0_positive n). pose proof (pos_INR n).
    cbn [value_at_0 pow]. rewrite S_INR. apply Req_le. field. lra.
Qed.
