(* The tail of the sine's series, by repeated integration, and a tail below a geometric series. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import SeriesBounds Basics.
Open Scope R_scope.

Fixpoint cosine_terms (n : nat) (e : R) : R :=
  match n with O => 0 | S k => cosine_terms k e + (-1) ^ k * e ^ (2 * k) / INR (fact (2 * k)) end.

Lemma term_derivative c m (e : R) : is_derive (fun e => c * e ^ S m / INR (fact (S m))) e (c * e ^ m / INR (fact m)).
Proof.
  remember (S m) as n. auto_derive; [trivial|]. subst n. rewrite fact_simpl, mult_INR. cbn [pred].
  field. auto using INR_fact_neq_0, not_0_INR.
Qed.

Lemma sine_terms_derivative n e : is_derive (sine_terms n) e (cosine_terms n e).
Proof.
  induction n as [|n IH]; [apply (is_derive_const 0)|].
  apply (is_derive_plus (sine_terms n)); [exact IH|]. rewrite Nat.add_1_r. apply term_derivative.
Qed.

Lemma cosine_terms_derivative n e : is_derive (cosine_terms (S n)) e (- sine_terms n e).
Proof.
  induction n as [|n IH]; [simpl; auto_derive; [trivial | ring]|].
  evar_last; [apply (is_derive_plus (cosine_terms (S n))); [exact IH|]|].
  - replace (2 * S n)%nat with (S (2 * n + 1)) by lia. apply term_derivative.
  - change plus with Rplus. cbn [sine_terms pow]. lra.
Qed.

Lemma sine_terms_at_0 n : sine_terms n 0 = 0.
Proof. induction n as [|n IH]; cbn [sine_terms]; [|rewrite IH, pow_odd]; lra. Qed.

Lemma cosine_terms_at_0 n : cosine_terms (S n) 0 = 1.
Proof. induction n as [|n IH]; [simpl | cbn [cosine_terms] in *; rewrite IH, (pow_i (2 * S n)) by lia]; lra. Qed.

Lemma one_power_more (f f' : R -> R) m : (forall x, is_derive f x (f' x)) -> f 0 = 0 ->
  (forall x, Rabs (f' x) <= Rabs x ^ m) -> forall x, Rabs (f x) <= Rabs x ^ S m.
Proof.
  intros df at_0 bounded x. rewrite <- Rmult_1_l. apply (power_bound f f'); [assumption..|].
  intros y. specialize (bounded y). pose proof (pos_INR m). pose proof (Rabs_pos (f' y)). rewrite S_INR. nra.
Qed.

Lemma sine_tail_from_cosine n : (forall e, Rabs (cos e - cosine_terms n e) <= Rabs e ^ (2 * n)) ->
  forall e, Rabs (sin e - sine_terms n e) <= Rabs e ^ S (2 * n).
Proof.
  apply (one_power_more (fun e => sin e - sine_terms n e)); [|rewrite sin_0, sine_terms_at_0; ring].
  intros e. apply (is_derive_minus sin); [apply is_derive_sin | apply sine_terms_derivative].
Qed.

Lemma sine_tail n e : Rabs (sin e - sine_terms n e) <= Rabs e ^ (2 * n + 1).
Proof.
  rewrite Nat.add_1_r. apply sine_tail_from_cosine. clear e. induction n as [|n IH].
  { intros e. pose proof (COS_bound e). apply Rabs_le. simpl. lra. }
  replace (2 * S n)%nat with (S (S (2 * n))) by lia.
  apply (one_power_more (fun e => cos e - cosine_terms (S n) e) (fun e => - sin e - - sine_terms n e)).
  - intros e. apply (is_derive_minus cos); [apply is_derive_cos | apply cosine_terms_derivative].
  - rewrite cos_0, cosine_terms_at_0. ring.
  - intros e. rewrite <- Rabs_Ropp. eapply Rle_trans; [|now apply sine_tail_from_cosine]. apply Req_le. f_equal. ring.
Qed.

Lemma geometric_tail a n M t : Rabs t <= 1 / 2 -> (forall k, Rabs (a k) <= M) ->
  forall m, (n <= m)%nat -> Rabs (odd_polynomial a m t - odd_polynomial a n t) <= 2 * M * Rabs t ^ (2 * n + 1).
Proof.
  intros small bounded m later. pose proof (Rabs_pos t) as sign.
  assert (room : forall k, 0 <= M * Rabs t ^ k).
  { intros k. apply Rmult_le_pos; [exact (Rle_trans _ _ _ (Rabs_pos _) (bounded O)) | now apply pow_le]. }
  enough (Rabs (odd_polynomial a m t - odd_polynomial a n t) <= 2 * M * (Rabs t ^ (2 * n + 1) - Rabs t ^ (2 * m + 1)))
    by (specialize (room (2 * m + 1)%nat); lra).
  induction later as [|m _ IH]; [apply Rabs_le; lra|].
  assert (term : Rabs (a m * t ^ (2 * m + 1)) <= M * Rabs t ^ (2 * m + 1)).
  { rewrite Rabs_mult, <- RPow_abs. auto using Rmult_le_compat_r, pow_le. }
  replace (2 * S m + 1)%nat with (2 * m + 1 + 2)%nat by lia. rewrite (pow_add _ _ 2). cbn [odd_polynomial].
  assert (Rabs t ^ 2 <= 1 / 2) as falls%(Rmult_le_compat_l _ _ _ (room (2 * m + 1)%nat)) by nra.
  apply Rabs_le_between in IH, term. apply Rabs_le. lra.
Qed.
