(* The tails of the power series by which `pifix iterate` steps an error near its limit. *)
Require Import Reals.
Open Scope R_scope.

Fixpoint sine_terms (n : nat) (e : R) : R :=
  match n with O => 0 | S k => sine_terms k e + (-1) ^ k * e ^ (2 * k + 1) / INR (fact (2 * k + 1)) end.

Definition sine_series : Prop := forall n e, Rabs e <= 1 / 2 ->
  Rabs (sin e - sine_terms n e) <= Rabs e ^ (2 * n + 1).

Fixpoint odd_polynomial (a : nat -> R) (n : nat) (t : R) : R :=
  match n with O => 0 | S k => odd_polynomial a k t + a k * t ^ (2 * k + 1) end.

Definition any_coefficients : Prop := forall a n M t, Rabs t <= 1 / 2 -> (forall k, Rabs (a k) <= M) ->
  forall m, (n <= m)%nat -> Rabs (odd_polynomial a m t - odd_polynomial a n t) <= 2 * M * Rabs t ^ (2 * n + 1).
