(* The tactic [plan_is_series], with which the files of `pifix generate P --coq` prove
   [forall s, kernel s = series P s]. It reads the kernel as a formula, brings that into
   nested form by computation, and compares it with the nested form of the series. *)
Require Import QArith Qreals Reals List Lia Lra.
From Pifix Require Import Statement Nested.
Import ListNotations.
Open Scope R_scope.

Inductive formula : Set :=
  | Argument
  | Integer (n : Z)
  | Sum (a b : formula)
  | Product (a b : formula)
  | Quotient (a b : formula).

Fixpoint meaning (f : formula) (s : R) : R :=
  match f with
  | Argument => s
  | Integer n => IZR n
  | Sum a b => meaning a s + meaning b s
  | Product a b => meaning a s * meaning b s
  | Quotient a b => meaning a s / meaning b s
  end.

Definition on_both (operation : nested -> nested -> option nested) (a b : option nested) :=
  match a, b with Some a, Some b => operation a b | _, _ => None end.

Fixpoint normal_form (f : formula) : option nested :=
  match f with
  | Argument => Some [(1%Q, 1%nat)]
  | Integer n => Some [(inject_Z n, 0%nat)]
  | Sum a b => on_both add (normal_form a) (normal_form b)
  | Product a b => on_both multiply (normal_form a) (normal_form b)
  | Quotient a b => on_both divide (normal_form a) (normal_form b)
  end.

Lemma normal_form_value s f : forall p, normal_form f = Some p -> value p s = meaning f s.
Proof.
  induction f as [|n|a IHa b IHb|a IHa b IHb|a IHa b IHb]; intros p; cbn [normal_form meaning].
  1: intros [= <-]; cbn [value]; rewrite (Q2R_integer 1 : Q2R 1 = 1); ring.
  1: intros [= <-]; cbn [value]; rewrite Q2R_integer; ring.
  all: destruct (normal_form a), (normal_form b); try discriminate.
  all: rewrite <- (IHa _ eq_refl), <- (IHb _ eq_refl).
  - apply add_value.
  - apply multiply_value.
  - apply divide_value.
Qed.

Definition ratio (k : nat) : Q :=
  let n := Z.of_nat k in
  Qred (inject_Z ((2 * n + 1) * (2 * n + 1)) / inject_Z ((2 * n + 2) * (2 * n + 3))).

Lemma coefficient_ratio k : coefficient (S k) = coefficient k * Q2R (ratio k).
Proof.
  unfold ratio, coefficient.
  rewrite Q2R_reduced, Q2R_div by (unfold Qeq; cbn [Qnum Qden inject_Z]; lia).
  rewrite !Q2R_integer, !mult_IZR, !plus_IZR, !mult_IZR, <- INR_IZR_INZ, S_INR. cbn [weight].
  pose proof (pos_INR k). field; lra.
Qed.

(* The [count] terms after term [k], divided by term [k]. *)
Definition terms_after (k count : nat) : nested := map (fun j => (ratio j, 2%nat)) (seq k count).

Lemma terms_after_value s count : forall k,
  series (S k + count) s =
  series k s + coefficient k * s ^ (2 * k + 1) * (1 + value (terms_after k count) s).
Proof.
  unfold terms_after. induction count as [|count IH]; intros k; cbn [seq map value].
  - rewrite Nat.add_0_r. cbn [series]. ring.
  - rewrite <- Nat.add_succ_comm, IH, coefficient_ratio. cbn [series].
    replace (2 * S k + 1)%nat with (2 * k + 1 + 2)%nat by lia. rewrite (pow_add s _ 2). ring.
Qed.

Definition nested_series (P : nat) : nested :=
  match P with O => [] | S count => (1%Q, 1%nat) :: terms_after 0 count end.

Lemma nested_series_value P s : value (nested_series P) s = series P s.
Proof.
  destruct P as [|count]; [reflexivity|].
  rewrite (terms_after_value s count 0 : series (S count) s = _).
  unfold coefficient. simpl. rewrite (Q2R_integer 1 : Q2R 1 = 1). field.
Qed.

Theorem formula_is_series f P :
  normal_form f = Some (nested_series P) -> forall s, meaning f s = series P s.
Proof. intros same s. rewrite <- nested_series_value. symmetry. now apply normal_form_value. Qed.

(* The same program with the constructors of [formula] for the operations of R. *)
Ltac formula_of kernel :=
  let program := eval red in kernel in
  lazymatch eval pattern R, IZR, Rplus, Rmult, Rdiv in program with
  | ?generic _ _ _ _ _ => constr:(generic formula Integer Sum Product Quotient Argument)
  end.

Ltac plan_is_series :=
  lazymatch goal with
  | |- forall s, ?kernel s = series ?P s =>
      let f := formula_of kernel in
      refine (formula_is_series f P _);
      vm_compute; (reflexivity || fail "The plan does not reduce to the series")
  end.
