(* The products of leaves: their size, by Cauchy-Schwarz within a leaf and over all leaves, and their error. *)
Require Import Reals List Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds FftModel FftBounds Modulus Circle Sums Transform Chain.
Open Scope R_scope.

Definition part_sum (x y : vector) (power first count : nat) : C :=
  complex_total count (fun i => x (first + i)%nat * y (power - (first + i))%nat)%C.
Definition part_bulk (x y : vector) (power first count : nat) : R :=
  total count (fun i => Cmod (x (first + i)%nat) * Cmod (y (power - (first + i))%nat)).

Lemma convolution_in_two_parts leaf wrap x y k : (k < leaf)%nat ->
  convolution leaf wrap x y k = (part_sum x y k 0 (S k) + wrap * part_sum x y (leaf + k) (S k) (leaf - S k))%C.
Proof.
  intros below. unfold convolution. replace leaf with (S k + (leaf - S k))%nat at 1 by lia.
  rewrite complex_total_split. f_equal; [apply complex_total_ext | apply complex_total_scale]; intros j inside.
  - destruct (Nat.leb_spec j k); [reflexivity | lia].
  - destruct (Nat.leb_spec (S k + j) k); [lia | ring].
Qed.

Lemma bulk_of_two_parts leaf x y k : (k < leaf)%nat ->
  part_bulk x y k 0 (S k) + part_bulk x y (leaf + k) (S k) (leaf - S k) <= euclidean leaf x * euclidean leaf y.
Proof.
  intros below. replace leaf with (S k + (leaf - S k))%nat at 1 3 4 by lia. generalize (leaf - S k)%nat. intros rest.
  eapply Rle_trans; [apply Rplus_le_compat; apply cauchy_schwarz|]. eapply Rle_trans; [apply sqrt_cauchy|].
  rewrite !Rsqr_sqrt by (apply total_nonnegative; intros; apply pow2_ge_0).
  unfold euclidean. rewrite !total_split. apply Req_le. do 3 f_equal.
  all: symmetry; rewrite <- total_reversed; apply total_ext; intros; do 3 f_equal; lia.
Qed.

Lemma part_sum_size x y power first count : Cmod (part_sum x y power first count) <= part_bulk x y power first count.
Proof. apply modulus_of_total. intros. apply Req_le, Cmod_mult. Qed.

Lemma leaf_products_size leaf j n : (j < leaf)%nat -> forall angle x y,
  sum_of_moduli leaf n j (leaf_products leaf n angle x y) <= euclidean (points leaf n) x * euclidean (points leaf n) y.
Proof.
  intros inside. induction n as [|n IH]; intros angle x y; cbn [leaf_products points].
  - rewrite sum_of_moduli_in_one_leaf. eapply Rle_trans; [|exact (bulk_of_two_parts _ x y j inside)].
    eapply modulus_of_sum; [now apply convolution_in_two_parts | | rewrite Cmod_mult, turn_modulus, Rmult_1_l].
    1, 2: apply part_sum_size.
  - rewrite sum_of_moduli_halves. eapply Rle_trans; [|apply norms_of_halves].
    apply Rplus_le_compat; (erewrite sum_of_moduli_ext; [apply IH | exact inside | intros]).
    + now apply joined_low.
    + apply joined_high.
Qed.

Section Model.
Variables (u b : R) (sign : nat -> R).
Hypotheses (u_sign : 0 <= u) (b_sign : 0 <= b) (signs : forall t, Rabs (sign t) = 1).

Lemma sums_of_one_term t (x y : vector) power first count
  (pairs := map (fun j => (RtoC (sign t) * x j, y (power - j)%nat)%C) (seq first count)) :
  exact_sum pairs = (RtoC (sign t) * part_sum x y power first count)%C /\ bulk pairs = part_bulk x y power first count.
Proof.
  unfold pairs, part_sum, part_bulk. clear pairs. induction count as [|count [IH IH']].
  { cbn [seq map exact_sum complex_total]. split; [ring | reflexivity]. }
  rewrite seq_S, map_app, (proj1 (sums_of_concatenation _ _)), (proj2 (sums_of_concatenation _ _)), IH, IH'.
  cbn [map exact_sum bulk fst snd total complex_total]. rewrite Cmod_mult, Cmod_R, signs. split; ring.
Qed.

Lemma sums_of_pairs terms x y power first count (pairs := pairs_of terms sign x y power first count) :
  exact_sum pairs = complex_total terms (fun t => RtoC (sign t) * part_sum (x t) (y t) power first count)%C /\
  bulk pairs = total terms (fun t => part_bulk (x t) (y t) power first count) /\
  length pairs = (terms * count)%nat.
Proof.
  unfold pairs, pairs_of. clear pairs. induction terms as [|t (IH & IH' & IH'')]; [easy|].
  rewrite seq_S, flat_map_app, app_length, (proj1 (sums_of_concatenation _ _)), (proj2 (sums_of_concatenation _ _)).
  cbn [flat_map Nat.add]. rewrite IH, IH', IH'', app_nil_r, map_length, seq_length.
  destruct (sums_of_one_term t (x t) (y t) power first count) as [-> ->]. repeat split. lia.
Qed.

Lemma leaf_growth_at_least_1 products : 1 <= leaf_growth u b products.
Proof. unfold leaf_growth. assert (1 <= (1 + u) ^ (2 * products + 2)) by (apply pow_R1_Rle; lra). nra. Qed.

Definition norm_products (terms count : nat) (x y : nat -> vector) : R :=
  total terms (fun t => euclidean count (x t) * euclidean count (y t)).

Lemma leaf_coefficient_error terms leaf wrap x y k z : Cmod wrap = 1 -> (k < leaf)%nat ->
  leaf_coefficient u b terms sign leaf wrap x y k z ->
  Cmod (z - complex_total terms (fun t => RtoC (sign t) * convolution leaf wrap (x t) (y t) k))%C <=
  (leaf_growth u b (terms * leaf) - 1) * norm_products terms leaf x y.
Proof.
  intros unit below (low & high & wrap' & root & lows & highs & added).
  destruct (sums_of_pairs terms x y k 0 (S k)) as (low_sum & low_bulk & low_length).
  destruct (sums_of_pairs terms x y (leaf + k) (S k) (leaf - S k)) as (high_sum & high_bulk & high_length).
  eapply (wrapped_chain_error u u_sign b (terms * leaf) _ _ _ _ _ _ _ lows highs) in added;
    [| nia | nia | eassumption..].
  rewrite low_sum, high_sum, low_bulk, high_bulk, <- total_plus in added.
  erewrite complex_total_combination; [eapply Rle_trans; [exact added|]|].
  - apply Rmult_le_compat_l; [pose proof (leaf_growth_at_least_1 (terms * leaf)); lra|].
    apply total_le. intros. now apply bulk_of_two_parts.
  - intros t _. cbv beta. rewrite convolution_in_two_parts by assumption. ring.
Qed.

Definition signed_products (terms leaf n : nat) (angle : R) (x y : nat -> vector) : vector :=
  fun k => complex_total terms (fun t => RtoC (sign t) * leaf_products leaf n angle (x t) (y t) k)%C.

Lemma leaves_error terms leaf j n : (j < leaf)%nat -> forall angle x y z,
  rounded_leaves u b terms sign leaf n angle x y z ->
  sum_of_moduli leaf n j (difference z (signed_products terms leaf n angle x y)) <=
  (leaf_growth u b (terms * leaf) - 1) * norm_products terms (points leaf n) x y.
Proof.
  intros inside. induction n as [|n IH]; intros angle x y z.
  { intros rounded. rewrite sum_of_moduli_in_one_leaf. apply leaf_coefficient_error; auto using turn_modulus. }
  intros [low%IH high%IH]. rewrite sum_of_moduli_halves. eapply Rle_trans.
  - apply Rplus_le_compat; (erewrite sum_of_moduli_ext; [| exact inside | intros k below]);
      [exact low | | exact high |].
    1, 2: unfold after, difference; f_equal; apply complex_total_ext; intros; f_equal.
    + now apply joined_low.
    + apply joined_high.
  - rewrite <- Rmult_plus_distr_l. apply Rmult_le_compat_l; [pose proof (leaf_growth_at_least_1 (terms * leaf)); lra|].
    unfold norm_products. rewrite <- total_plus. apply total_le. intros. apply norms_of_halves.
Qed.
End Model.
