(* The error of the floating-point FFT, in the standard model of rounding. *)
Require Import Reals Coquelicot.Coquelicot.
From Pifix Require Import Bounds.
Open Scope R_scope.

Fixpoint total (count : nat) (f : nat -> R) : R :=
  match count with O => 0 | S k => total k f + f k end.

Fixpoint complex_total (count : nat) (f : nat -> C) : C :=
  match count with O => RtoC 0 | S k => (complex_total k f + f k)%C end.

(* A vector of n levels is the first 2^n values of a function. *)
Definition vector : Type := nat -> C.
Definition upper_half (n : nat) (x : vector) : vector := fun k => x (2 ^ n + k)%nat.
Definition joined (n : nat) (low high : vector) : vector :=
  fun k => if (k <? 2 ^ n)%nat then low k else high (k - 2 ^ n)%nat.

Definition euclidean (n : nat) (x : vector) : R := sqrt (total (2 ^ n) (fun k => Cmod (x k) ^ 2)).
Definition sum_of_moduli (n : nat) (x : vector) : R := total (2 ^ n) (fun k => Cmod (x k)).
Definition pair_norm (a b : C) : R := sqrt (Cmod a ^ 2 + Cmod b ^ 2).

(** Exact arithmetic. A vector stands for a polynomial modulo X^(2^n) - exp(i angle). *)

Definition convolution (n : nat) (wrap : C) (x y : vector) : vector := fun k =>
  complex_total (2 ^ n) (fun j => x j * if (j <=? k)%nat then y (k - j)%nat else wrap * y (2 ^ n + k - j)%nat)%C.

(* With w = exp(i angle / 2), a level takes the remainders modulo X^half - w and X^half + w. *)
Fixpoint forward (n : nat) (angle : R) (x : vector) : vector :=
  match n with
  | O => x
  | S n => let w := turn (angle / 2) in
           joined n (forward n (angle / 2) (fun k => x k + w * upper_half n x k)%C)
                    (forward n (angle / 2 + PI) (fun k => x k - w * upper_half n x k)%C)
  end.

(* Undoes [forward], but for a factor 2^n. *)
Fixpoint inverse (n : nat) (angle : R) (z : vector) : vector :=
  match n with
  | O => z
  | S n => let p := inverse n (angle / 2) z in
           let m := inverse n (angle / 2 + PI) (upper_half n z) in
           joined n (fun k => p k + m k)%C (fun k => (p k - m k) * Cconj (turn (angle / 2)))%C
  end.

(** Rounded arithmetic. Each relation holds between the inputs and every result that the model allows. *)

Section Model.
(* The relative error of one operation, and the error of a stored root. *)
Variables u b : R.

Definition rounds (exact result : R) : Prop := exists d, Rabs d <= u /\ result = exact * (1 + d).
Definition parts_round (exact result : C) : Prop := rounds (Re exact) (Re result) /\ rounds (Im exact) (Im result).

(* (a, x) -> (a + w x, a - w x), in six fused operations. *)
Definition forward_butterfly (w a x p m : C) : Prop := exists w' t : C,
  distance w' w <= b /\
  rounds (Re w' * Re x + Re a) (Re t) /\ rounds (- Im w' * Im x + Re t) (Re p) /\
  rounds (Re w' * Im x + Im a) (Im t) /\ rounds (Im w' * Re x + Im t) (Im p) /\
  parts_round (RtoC 2 * a - p)%C m.

(* Two products and two fused operations. *)
Definition product (x y z : C) : Prop := exists s t : R,
  rounds (Im x * Im y) s /\ rounds (Re x * Re y - s) (Re z) /\
  rounds (Im x * Re y) t /\ rounds (Re x * Im y + t) (Im z).

(* (p, m) -> (p + m, (p - m) conj w) *)
Definition inverse_butterfly (w p m a x : C) : Prop := exists w' difference : C,
  distance w' w <= b /\
  parts_round (p + m)%C a /\ parts_round (p - m)%C difference /\ product difference (Cconj w') x.

Fixpoint rounded_forward (n : nat) (angle : R) (x result : vector) : Prop :=
  match n with
  | O => result O = x O
  | S n => exists p m : vector,
      (forall k, (k < 2 ^ n)%nat -> forward_butterfly (turn (angle / 2)) (x k) (upper_half n x k) (p k) (m k)) /\
      rounded_forward n (angle / 2) p result /\ rounded_forward n (angle / 2 + PI) m (upper_half n result)
  end.

Fixpoint rounded_inverse (n : nat) (angle : R) (z result : vector) : Prop :=
  match n with
  | O => result O = z O
  | S n => exists p m : vector,
      rounded_inverse n (angle / 2) z p /\ rounded_inverse n (angle / 2 + PI) (upper_half n z) m /\
      forall k, (k < 2 ^ n)%nat -> inverse_butterfly (turn (angle / 2)) (p k) (m k) (result k) (upper_half n result k)
  end.

(* Each is 1 plus a relative error. *)
Definition forward_growth : R := (1 + b) * (1 + u) ^ 3 * (1 + u / 6).
Definition product_growth : R := (1 + u) ^ 2.
Definition inverse_growth : R := (1 + b) * (1 + u) ^ 3.
End Model.

(** The claims. *)

Definition product_error : Prop := forall u x y z, 0 <= u -> product u x y z ->
  distance z (x * y)%C <= (product_growth u - 1) * (Cmod x * Cmod y).

Definition forward_butterfly_error : Prop := forall u b w a x p m, 0 <= u -> Cmod w = 1 ->
  forward_butterfly u b w a x p m ->
  pair_norm (p - (a + w * x))%C (m - (a - w * x))%C <= (forward_growth u b - 1) * pair_norm (a + w * x)%C (a - w * x)%C.

Definition inverse_butterfly_error : Prop := forall u b w p m a x, 0 <= u -> Cmod w = 1 ->
  inverse_butterfly u b w p m a x ->
  distance a (p + m)%C <= u * Cmod (p + m)%C /\
  distance x ((p - m) * Cconj w)%C <= (inverse_growth u b - 1) * Cmod (p - m)%C.

Definition forward_error : Prop := forall u b n angle x result, 0 <= u -> 0 <= b ->
  rounded_forward u b n angle x result ->
  euclidean n (fun k => result k - forward n angle x k)%C <=
  (forward_growth u b ^ n - 1) * sqrt (2 ^ n) * euclidean n x.

Definition inverse_error : Prop := forall u b n angle z result k, 0 <= u -> 0 <= b ->
  rounded_inverse u b n angle z result -> (k < 2 ^ n)%nat ->
  distance (result k) (inverse n angle z k) <= (inverse_growth u b ^ n - 1) * sum_of_moduli n z.

(* Two forward transforms, the products, one inverse transform, and an exact division by 2^n. *)
Definition convolution_error : Prop := forall u b n angle (x y x' y' z result : vector) k, 0 <= u -> 0 <= b ->
  rounded_forward u b n angle x x' -> rounded_forward u b n angle y y' ->
  (forall k, (k < 2 ^ n)%nat -> product u (x' k) (y' k) (z k)) ->
  rounded_inverse u b n angle z result -> (k < 2 ^ n)%nat ->
  distance (result k / RtoC (2 ^ n))%C (convolution n (turn angle) x y k) <=
  (forward_growth u b ^ (2 * n) * product_growth u * inverse_growth u b ^ n - 1) * (euclidean n x * euclidean n y).

(* The hypotheses above can be met: the model allows the exact results. *)
Definition model_allows_exact : Prop := forall u b n angle x, 0 <= u -> 0 <= b ->
  rounded_forward u b n angle x (forward n angle x) /\ rounded_inverse u b n angle x (inverse n angle x) /\
  forall y z, product u y z (y * z)%C.
