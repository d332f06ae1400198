(* The floating-point FFT: what it computes in exact arithmetic, and what it may compute in the
   standard model of rounding. FftBounds.v states how far the two differ. *)
Require Import Reals List Permutation Coquelicot.Coquelicot.
From Pifix Require Import Bounds.
Open Scope R_scope.

Fixpoint total (count : nat) (f : nat -> R) : R :=
  match count with O => 0 | S k => total k f + f k end.

Fixpoint complex_total (count : nat) (f : nat -> C) : C :=
  match count with O => RtoC 0 | S k => (complex_total k f + f k)%C end.

(* Only the first values count. How many is said at each use. *)
Definition vector : Type := nat -> C.
Definition after (half : nat) (x : vector) : vector := fun k => x (half + k)%nat.
Definition joined (half : nat) (low high : vector) : vector :=
  fun k => if (k <? half)%nat then low k else high (k - half)%nat.

(* 2^n leaves of [leaf] coefficients each. *)
Fixpoint points (leaf n : nat) : nat := match n with O => leaf | S n => points leaf n + points leaf n end.

(** Exact arithmetic. A vector stands for a polynomial modulo X^points - exp(i angle). *)

(* The product modulo X^count - wrap. *)
Definition convolution (count : nat) (wrap : C) (x y : vector) : vector := fun k =>
  complex_total count (fun j => x j * if (j <=? k)%nat then y (k - j)%nat else wrap * y (count + k - j)%nat)%C.

(* With w = exp(i angle / 2), a level takes the remainders modulo X^half - w and X^half + w. *)
Fixpoint forward (leaf n : nat) (angle : R) (x : vector) : vector :=
  match n with
  | O => x
  | S n => let half := points leaf n in
           let w := turn (angle / 2) in
           joined half (forward leaf n (angle / 2) (fun k => x k + w * after half x k)%C)
                       (forward leaf n (angle / 2 + PI) (fun k => x k - w * after half x k)%C)
  end.

(* Undoes [forward], but for a factor 2^n. *)
Fixpoint inverse (leaf n : nat) (angle : R) (z : vector) : vector :=
  match n with
  | O => z
  | S n => let half := points leaf n in
           let p := inverse leaf n (angle / 2) z in
           let m := inverse leaf n (angle / 2 + PI) (after half z) in
           joined half (fun k => p k + m k)%C (fun k => (p k - m k) * Cconj (turn (angle / 2)))%C
  end.

(** Rounded arithmetic. Each relation holds between the inputs and every result that the model allows. *)

Section Model.
(* The relative error of one operation, and the error of a stored root. *)
Variables u b : R.

Definition rounds (exact result : R) : Prop := exists d, Rabs d <= u /\ result = exact * (1 + d).
Definition parts_round (exact result : C) : Prop := rounds (Re exact) (Re result) /\ rounds (Im exact) (Im result).

(* x y, in two products and two fused operations. *)
Definition product (x y z : C) : Prop := exists s t : R,
  rounds (Im x * Im y) s /\ rounds (Re x * Re y - s) (Re z) /\
  rounds (Im x * Re y) t /\ rounds (Re x * Im y + t) (Im z).

(* a + x y, in four fused operations. *)
Definition add_product (a x y z : C) : Prop := exists s t : R,
  rounds (Re x * Re y + Re a) s /\ rounds (- Im x * Im y + s) (Re z) /\
  rounds (Re x * Im y + Im a) t /\ rounds (Im x * Re y + t) (Im z).

(* (a, x) -> (a + w x, a - w x), in six fused operations or by way of the product. *)
Definition forward_butterfly (w a x p m : C) : Prop := exists w' : C, distance w' w <= b /\
  (add_product a w' x p /\ parts_round (RtoC 2 * a - p)%C m \/
   exists t, product x w' t /\ parts_round (a + t)%C p /\ parts_round (a - t)%C m).

(* (p, m) -> (p + m, (p - m) conj w) *)
Definition inverse_butterfly (w p m a x : C) : Prop := exists w' difference : C, distance w' w <= b /\
  parts_round (p + m)%C a /\ parts_round (p - m)%C difference /\ product difference (Cconj w') x.

Fixpoint rounded_forward (leaf n : nat) (angle : R) (x result : vector) : Prop :=
  match n with
  | O => forall k, (k < leaf)%nat -> result k = x k
  | S n => let half := points leaf n in exists p m : vector,
      (forall k, (k < half)%nat -> forward_butterfly (turn (angle / 2)) (x k) (after half x k) (p k) (m k)) /\
      rounded_forward leaf n (angle / 2) p result /\ rounded_forward leaf n (angle / 2 + PI) m (after half result)
  end.

Fixpoint rounded_inverse (leaf n : nat) (angle : R) (z result : vector) : Prop :=
  match n with
  | O => forall k, (k < leaf)%nat -> result k = z k
  | S n => let half := points leaf n in exists p m : vector,
      rounded_inverse leaf n (angle / 2) z p /\ rounded_inverse leaf n (angle / 2 + PI) (after half z) m /\
      forall k, (k < half)%nat -> inverse_butterfly (turn (angle / 2)) (p k) (m k) (result k) (after half result k)
  end.

(* The sum of the products of some pairs, as one chain in any order. A change of sign is exact. *)
Inductive adds_up : list (C * C) -> C -> Prop :=
  | no_product : adds_up nil (RtoC 0)
  | first_product x y z : product x y z -> adds_up ((x, y) :: nil) z
  | next_product pairs a x y z : adds_up pairs a -> add_product a x y z -> adds_up ((x, y) :: pairs) z
  | negated pairs z : adds_up pairs z -> adds_up (map (fun pair => (- fst pair, snd pair)%C) pairs) (- z)%C
  | reordered pairs others z : adds_up pairs z -> Permutation pairs others -> adds_up others z.

(* The sum over t < terms of sign t * x t * y t. *)
Variables (terms : nat) (sign : nat -> R).

(* Its pairs for X^power whose first index is one of [count] from [first]. *)
Definition pairs_of (x y : nat -> vector) (power first count : nat) : list (C * C) :=
  flat_map (fun t => map (fun j => (RtoC (sign t) * x t j, y t (power - j)%nat)%C) (seq first count)) (seq 0 terms).

(* Coefficient k of that sum modulo X^leaf - wrap. Where no pair wraps, z = low is among the results. *)
Definition leaf_coefficient (leaf : nat) (wrap : C) (x y : nat -> vector) (k : nat) (z : C) : Prop :=
  exists low high wrap' : C, distance wrap' wrap <= b /\
    adds_up (pairs_of x y k 0 (S k)) low /\ adds_up (pairs_of x y (leaf + k) (S k) (leaf - S k)) high /\
    add_product low high wrap' z.

Fixpoint rounded_leaves (leaf n : nat) (angle : R) (x y : nat -> vector) (z : vector) : Prop :=
  match n with
  | O => forall k, (k < leaf)%nat -> leaf_coefficient leaf (turn angle) x y k (z k)
  | S n => let upper := after (points leaf n) in
      rounded_leaves leaf n (angle / 2) x y z /\
      rounded_leaves leaf n (angle / 2 + PI) (fun t => upper (x t)) (fun t => upper (y t)) (upper z)
  end.

(* Every operand goes forward, the leaves are multiplied and added, and the sum comes back. *)
Definition rounded_convolution (leaf n : nat) (angle : R) (x y : nat -> vector) (result : vector) : Prop :=
  exists (x' y' : nat -> vector) (z : vector),
    (forall t, (t < terms)%nat ->
       rounded_forward leaf n angle (x t) (x' t) /\ rounded_forward leaf n angle (y t) (y' t)) /\
    rounded_leaves leaf n angle x' y' z /\ rounded_inverse leaf n angle z result.
End Model.
