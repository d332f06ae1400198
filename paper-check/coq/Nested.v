(* Polynomials in the nested form  q0 s^e0 (1 + q1 s^e1 (1 + ...)).

   The coefficients of the series run to thousands of bits, and Coq multiplies bit by bit.
   This form stores only the ratios of neighbouring coefficients, which stay short. *)
Require Import QArith Qreals Reals List Lia Lra.
Import ListNotations.
Open Scope R_scope.

Definition nested : Set := list (Q * nat).

Fixpoint value (p : nested) (s : R) : R :=
  match p with [] => 0 | (q, e) :: rest => Q2R q * s ^ e * (1 + value rest s) end.

Lemma Q2R_reduced q : Q2R (Qred q) = Q2R q.
Proof. apply Qeq_eqR, Qred_correct. Qed.

Lemma Q2R_integer n : Q2R (inject_Z n) = IZR n.
Proof. unfold Q2R; simpl; field. Qed.

Definition scale (factor : Q) (shift : nat) (p : nested) : nested :=
  match p with [] => [] | (q, e) :: rest => (Qred (factor * q), (shift + e)%nat) :: rest end.

Lemma scale_value factor shift p s :
  value (scale factor shift p) s = Q2R factor * s ^ shift * value p s.
Proof.
  destruct p as [|[q e] rest]; cbn [scale value]; [ring|].
  rewrite Q2R_reduced, Q2R_mult, pow_add; ring.
Qed.

(* The operations below give up, with [None], on what no plan needs. *)

(* One factor must be a single term. *)
Definition multiply (a b : nested) : option nested :=
  match a, b with
  | [(q, e)], p | p, [(q, e)] => Some (scale q e p)
  | _, _ => None
  end.

Lemma multiply_value a b p s : multiply a b = Some p -> value p s = value a s * value b s.
Proof.
  destruct a as [|[q e] [|]], b as [|[q' e'] [|]]; cbn [multiply]; try discriminate.
  all: remember (scale _ _ _) as scaled eqn:defined; intros [= <-].
  all: rewrite defined, scale_value; cbn [value]; ring.
Qed.

(* The divisor must be a constant other than 0. *)
Definition divide (a b : nested) : option nested :=
  match b with
  | [(q, O)] => if Qeq_dec q 0 then None else Some (scale (/ q) 0 a)
  | _ => None
  end.

Lemma divide_value a b p s : divide a b = Some p -> value p s = value a s / value b s.
Proof.
  destruct b as [|[q [|e]] [|]]; cbn [divide]; try discriminate.
  destruct (Qeq_dec q 0) as [|nonzero]; [discriminate|]. intros [= <-].
  rewrite scale_value, Q2R_inv by exact nonzero. cbn [value pow].
  rewrite Rplus_0_r, !Rmult_1_r. apply Rmult_comm.
Qed.

(* Takes the lowest term out of both summands, and goes on inside its bracket.
   Like powers are not collected. *)
Fixpoint merge (fuel : nat) (a b : nested) : option nested :=
  match a, b, fuel with
  | [], p, _ | p, [], _ => Some p
  | _, _, O => None
  | (q, e) :: rest, (q', e') :: rest', S fuel =>
      if le_lt_dec e e' then
        if Qeq_dec q 0 then None
        else option_map (cons (q, e)) (merge fuel rest ((Qred (q' / q), (e' - e)%nat) :: rest'))
      else merge fuel b a
  end.

Lemma merge_value s fuel : forall a b p,
  merge fuel a b = Some p -> value p s = value a s + value b s.
Proof.
  induction fuel as [|fuel IH]; intros [|[q e] rest] [|[q' e'] rest'] p; cbn [merge];
    try (intros [= <-]; cbn [value]; ring); try discriminate.
  destruct (le_lt_dec e e') as [lower|_]; [|intros ->%IH; ring].
  destruct (Qeq_dec q 0) as [|nonzero]; [discriminate|].
  destruct (merge fuel rest _) as [inner|] eqn:merged; [|discriminate]. intros [= <-].
  cbn [value]. rewrite (IH _ _ _ merged). cbn [value].
  rewrite Q2R_reduced, Q2R_div by exact nonzero.
  replace (s ^ e') with (s ^ e * s ^ (e' - e)) by (rewrite <- pow_add; f_equal; lia).
  field. contradict nonzero. apply eqR_Qeq. rewrite nonzero. unfold Q2R; simpl; lra.
Qed.

Definition add (a b : nested) : option nested := merge (2 * (length a + length b)) a b.

Lemma add_value a b p s : add a b = Some p -> value p s = value a s + value b s.
Proof. apply merge_value. Qed.
