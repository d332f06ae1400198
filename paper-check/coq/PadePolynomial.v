(* The recurrence of the Pade numerators, and their coefficients. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds.
Open Scope R_scope.

Lemma numerator_recurrence d n :
  numerator d (S (S n)) = (RtoC (4 * INR n + 6) * numerator d (S n) - RtoC (d ^ 2) * numerator d n)%C.
Proof. unfold numerator. cbn [numerators]. now destruct (numerators d n). Qed.

Lemma two_step_induction (Q : nat -> Prop) :
  Q 0%nat -> Q 1%nat -> (forall n, Q n -> Q (S n) -> Q (S (S n))) -> forall n, Q n.
Proof. intros ? ? next n. enough (Q n /\ Q (S n)) by tauto. induction n; intuition. Qed.

Definition pade_coefficient (n k : nat) : R := INR (fact (2 * n - k)) / INR (fact k * fact (n - k)).

Lemma coefficient_without_subtraction n k j top : n = (k + j)%nat -> top = (k + 2 * j)%nat ->
  pade_coefficient n k = INR (fact top) / (INR (fact k) * INR (fact j)).
Proof.
  intros. unfold pade_coefficient. rewrite mult_INR.
  replace (2 * n - k)%nat with top by lia. now replace (n - k)%nat with j by lia.
Qed.

Lemma INR_factorial_next n : INR (fact (S n)) = (INR n + 1) * INR (fact n).
Proof. now rewrite fact_simpl, mult_INR, S_INR. Qed.

Local Ltac cancel_factorials :=
  rewrite !INR_factorial_next; repeat rewrite ?S_INR, ?plus_INR; change (INR 0) with 0; field;
  repeat split; try apply INR_fact_neq_0; lra.

Lemma leading_coefficient n : pade_coefficient n n = 1.
Proof.
  rewrite (coefficient_without_subtraction n n 0 n) by lia. simpl. field. apply INR_fact_neq_0.
Qed.

Lemma constant_coefficient n : pade_coefficient (S (S n)) 0 = (4 * INR n + 6) * pade_coefficient (S n) 0.
Proof.
  rewrite (coefficient_without_subtraction _ _ (S (S n)) (S (S (S (S (n + n)))))),
    (coefficient_without_subtraction _ _ (S n) (S (S (n + n)))) by lia.
  pose proof (pos_INR n). cancel_factorials.
Qed.

Lemma linear_coefficient n : pade_coefficient (S (S n)) 1 = (4 * INR n + 6) * pade_coefficient (S n) 1.
Proof.
  rewrite (coefficient_without_subtraction _ _ (S n) (S (S (S (n + n))))),
    (coefficient_without_subtraction _ _ n (S (n + n))) by lia.
  pose proof (pos_INR n). cancel_factorials.
Qed.

Lemma middle_coefficient n k : (k < n)%nat ->
  pade_coefficient (S (S n)) (S (S k)) = (4 * INR n + 6) * pade_coefficient (S n) (S (S k)) + pade_coefficient n k.
Proof.
  intros below. replace n with (S (k + (n - S k))) by lia. generalize (n - S k)%nat. intros j.
  set (top := (k + j + j + 1 + 1)%nat).
  rewrite (coefficient_without_subtraction _ _ (S j) (S (S top))),
    (coefficient_without_subtraction _ _ j top), (coefficient_without_subtraction _ _ (S j) top) by lia.
  pose proof (pos_INR k). pose proof (pos_INR j). unfold top. cancel_factorials.
Qed.

Section AtOnePoint.
Variable x : C.

Fixpoint power (k : nat) : C := match k with O => RtoC 1 | S j => (x * power j)%C end.

Fixpoint first_terms (n count : nat) : C :=
  match count with O => RtoC 0 | S k => (first_terms n k + RtoC (pade_coefficient n k) * power k)%C end.

Lemma first_terms_recurrence n count : (count <= n)%nat ->
  first_terms (S (S n)) (S (S count)) =
  (RtoC (4 * INR n + 6) * first_terms (S n) (S (S count)) + x * x * first_terms n count)%C.
Proof.
  induction count as [|k IH]; intros below; cbn [first_terms power] in *.
  - rewrite constant_coefficient, linear_coefficient, !RtoC_mult. ring.
  - rewrite IH, middle_coefficient, (RtoC_plus _ (pade_coefficient n k)), RtoC_mult by lia. ring.
Qed.

Lemma first_terms_as_sum n last :
  sum_n (fun k => (RtoC (pade_coefficient n k) * pow_n (K := C_Ring) x k)%C) last = first_terms n (S last).
Proof.
  assert (same : forall k, pow_n (K := C_Ring) x k = power k) by now induction k; cbn [power]; [|rewrite <- IHk].
  induction last as [|last IH]; [rewrite sum_O | rewrite sum_Sn, IH]; rewrite same.
  - symmetry. apply Cplus_0_l.
  - reflexivity.
Qed.
End AtOnePoint.

Lemma numerator_is_polynomial d n : numerator d n = first_terms (0, d) n (S n).
Proof.
  induction n as [| |n older old] using two_step_induction.
  1, 2: apply injective_projections; simpl; unfold pade_coefficient; simpl; field.
  rewrite numerator_recurrence, older, old.
  replace (RtoC (d ^ 2)) with (- ((0, d) * (0, d)))%C by (apply injective_projections; simpl; ring).
  generalize (0, d). intros x. pose proof (first_terms_recurrence x n n (le_n n)) as lower_terms.
  cbn [first_terms power] in *. rewrite lower_terms, !leading_coefficient. ring.
Qed.
