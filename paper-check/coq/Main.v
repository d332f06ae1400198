(* The five claims of Statement.v, for every P. *)
From Pifix Require Import Statement Basics Derivatives ErrorBound Order Convergence.

Theorem fixed_point_holds : fixed_point.
Proof. exact step_at_PI. Qed.

Theorem derivatives_holds : derivatives.
Proof. intros P terms. exact (conj (early_derivatives_vanish P) (leading_derivative P terms)). Qed.

Theorem exact_order_holds : exact_order.
Proof. intros P _. rewrite error_constant. apply error_ratio_limit. Qed.

Theorem converges_holds : converges.
Proof. intros P x0 terms. exact (iterates_converge P terms x0). Qed.

Theorem error_bound_holds : error_bound.
Proof. exact step_error_bound. Qed.
