(* The errors of the floating-point FFT of FftModel.v. *)
Require Import Reals Coquelicot.Coquelicot.
From Pifix Require Import Bounds FftModel.
Open Scope R_scope.

Definition pair_norm (a b : C) : R := sqrt (Cmod a ^ 2 + Cmod b ^ 2).
Definition euclidean (count : nat) (x : vector) : R := sqrt (total count (fun k => Cmod (x k) ^ 2)).

(* Over coefficient j of every leaf. No butterfly mixes those with the others. *)
Definition sum_of_moduli (leaf n j : nat) (x : vector) : R := total (2 ^ n) (fun i => Cmod (x (i * leaf + j)%nat)).

(* Each is 1 plus a relative error. *)
Definition product_growth (u : R) : R := (1 + u) ^ 2.
Definition forward_growth (u b : R) : R := (1 + b) * (1 + u) ^ 3 * (1 + u / 6).
Definition inverse_growth (u b : R) : R := (1 + b) * (1 + u) ^ 3.
Definition leaf_growth (u b : R) (products : nat) : R := (1 + b) * (1 + u) ^ (2 * products + 2).
Definition whole_growth (u b : R) (n products : nat) : R :=
  forward_growth u b ^ (2 * n) * leaf_growth u b products * inverse_growth u b ^ n.

Definition product_error : Prop := forall u x y z, 0 <= u -> product u x y z ->
  distance z (x * y)%C <= (product_growth u - 1) * (Cmod x * Cmod y).

Definition forward_butterfly_error : Prop := forall u b w a x p m, 0 <= u -> Cmod w = 1 ->
  forward_butterfly u b w a x p m ->
  pair_norm (p - (a + w * x))%C (m - (a - w * x))%C <=
  (forward_growth u b - 1) * pair_norm (a + w * x)%C (a - w * x)%C.

Definition inverse_butterfly_error : Prop := forall u b w p m a x, 0 <= u -> Cmod w = 1 ->
  inverse_butterfly u b w p m a x ->
  distance a (p + m)%C <= u * Cmod (p + m)%C /\
  distance x ((p - m) * Cconj w)%C <= (inverse_growth u b - 1) * Cmod (p - m)%C.

Definition forward_error : Prop := forall u b leaf n angle x result, 0 <= u -> 0 <= b ->
  rounded_forward u b leaf n angle x result ->
  euclidean (points leaf n) (fun k => result k - forward leaf n angle x k)%C <=
  (forward_growth u b ^ n - 1) * sqrt (2 ^ n) * euclidean (points leaf n) x.

Definition inverse_error : Prop := forall u b leaf n angle z result k, 0 <= u -> 0 <= b ->
  rounded_inverse u b leaf n angle z result -> (k < points leaf n)%nat ->
  distance (result k) (inverse leaf n angle z k) <= (inverse_growth u b ^ n - 1) * sum_of_moduli leaf n (k mod leaf) z.

(* The division by 2^n is exact. *)
Definition leaf_convolution_error : Prop := forall u b terms sign leaf n angle x y result k,
  0 <= u -> 0 <= b -> (forall t, Rabs (sign t) = 1) ->
  rounded_convolution u b terms sign leaf n angle x y result -> (k < points leaf n)%nat ->
  distance (result k / RtoC (2 ^ n))%C
           (complex_total terms (fun t => RtoC (sign t) * convolution (points leaf n) (turn angle) (x t) (y t) k)%C) <=
  (whole_growth u b n (terms * leaf) - 1) *
  total terms (fun t => euclidean (points leaf n) (x t) * euclidean (points leaf n) (y t)).

(* For doubles, the terms of the first order are nearly all of it. *)
Definition linear_growth : Prop := forall u b n products,
  0 <= b <= u -> u <= / 2 ^ 53 -> (n <= 64)%nat -> (products <= 64)%nat ->
  whole_growth u b n products - 1 <=
  (INR n * (2 * (b + 317 / 100 * u) + (b + 3 * u)) + ((2 * INR products + 2) * u + b)) * (1 + / 10 ^ 9).

(* The claims are not empty: every input has a result. *)
Definition model_has_results : Prop := forall u b terms sign leaf n angle x y, 0 <= u -> 0 <= b ->
  exists result, rounded_convolution u b terms sign leaf n angle x y result.
