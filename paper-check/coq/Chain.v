(* The error of a chain of fused operations that adds up complex products. *)
Require Import Reals List Permutation Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds FftModel FftBounds Modulus Butterfly.
Open Scope R_scope.

Fixpoint exact_sum (pairs : list (C * C)) : C :=
  match pairs with nil => RtoC 0 | factors :: rest => (exact_sum rest + fst factors * snd factors)%C end.

Fixpoint bulk (pairs : list (C * C)) : R :=
  match pairs with nil => 0 | factors :: rest => bulk rest + Cmod (fst factors) * Cmod (snd factors) end.

Lemma exact_sum_size pairs : Cmod (exact_sum pairs) <= bulk pairs.
Proof.
  induction pairs as [|factors rest IH]; [apply Req_le, Cmod_0|].
  eapply modulus_of_sum; [reflexivity | exact IH | apply Req_le, Cmod_mult].
Qed.

Lemma bulk_nonnegative pairs : 0 <= bulk pairs.
Proof. exact (Rle_trans _ _ _ (Cmod_ge_0 _) (exact_sum_size pairs)). Qed.

Lemma sums_of_concatenation first second :
  exact_sum (first ++ second) = (exact_sum first + exact_sum second)%C /\
  bulk (first ++ second) = bulk first + bulk second.
Proof. induction first as [|factors rest [IH IH']]; cbn [app exact_sum bulk]; rewrite ?IH, ?IH'; split; ring. Qed.

Lemma sums_of_negation pairs (others := map (fun factors => (- fst factors, snd factors)%C) pairs) :
  exact_sum others = (- exact_sum pairs)%C /\ bulk others = bulk pairs.
Proof.
  unfold others. clear others. induction pairs as [|factors rest [IH IH']]; cbn [map exact_sum bulk fst snd].
  all: rewrite ?IH, ?IH', ?Cmod_opp; split; ring.
Qed.

Lemma sums_in_any_order pairs others : Permutation pairs others ->
  exact_sum others = exact_sum pairs /\ bulk others = bulk pairs.
Proof.
  induction 1 as [|? ? ? _ [IH IH'] | |]; cbn [exact_sum bulk]; [easy | now rewrite IH, IH' | split; ring |].
  intuition congruence.
Qed.

Section Model.
Variable u : R.
Hypothesis u_sign : 0 <= u.

Lemma chain_error pairs z : adds_up u pairs z ->
  Cmod (z - exact_sum pairs)%C <= ((1 + u) ^ (2 * length pairs) - 1) * bulk pairs.
Proof.
  induction 1 as [| x y z multiplied | pairs a x y z _ IH added | pairs z _ IH | pairs others z _ IH order].
  - apply modulus_le; simpl; lra.
  - cbn [exact_sum bulk fst snd]. rewrite Cplus_0_l, Rplus_0_l. now apply (product_error_bound u).
  - cbn [exact_sum bulk length fst snd]. replace (2 * S _)%nat with (2 + 2 * length pairs)%nat by lia. rewrite pow_add.
    assert (1 <= (1 + u) ^ (2 * length pairs)) by (apply pow_R1_Rle; lra). set (g := (1 + u) ^ (2 * _)) in *.
    pose proof (modulus_near _ _ _ _ IH (exact_sum_size pairs)).
    assert (0 <= (g - 1) * (Cmod x * Cmod y)) by (repeat apply Rmult_le_pos; [lra | apply Cmod_ge_0..]).
    apply (add_product_error u u_sign _ _ _ _ (g * (bulk pairs + Cmod x * Cmod y))) in added; [|lra].
    eapply Rle_trans; [eapply modulus_of_sum; [|exact added | exact IH]; ring | lra].
  - destruct (sums_of_negation pairs) as [-> ->]. rewrite map_length.
    replace (- z - - _)%C with (- (z - exact_sum pairs))%C by ring. now rewrite Cmod_opp.
  - destruct (sums_in_any_order _ _ order) as [-> ->]. now rewrite <- (Permutation_length order).
Qed.

Lemma chain_error_up_to pairs z most : adds_up u pairs z -> (length pairs <= most)%nat ->
  Cmod (z - exact_sum pairs)%C <= ((1 + u) ^ (2 * most) - 1) * bulk pairs.
Proof.
  intros error%chain_error short. eapply Rle_trans; [exact error|].
  apply Rmult_le_compat_r; [apply bulk_nonnegative|]. apply Rplus_le_compat_r, Rle_pow; [lra | lia].
Qed.

(* Two chains, of which the second is turned by a stored root. *)
Lemma wrapped_chain_error b most lows highs low high wrap wrap' z :
  adds_up u lows low -> adds_up u highs high -> (length lows <= most)%nat -> (length highs <= most)%nat ->
  Cmod wrap = 1 -> distance wrap' wrap <= b -> add_product u low high wrap' z ->
  Cmod (z - (exact_sum lows + wrap * exact_sum highs))%C <= (leaf_growth u b most - 1) * (bulk lows + bulk highs).
Proof.
  intros low_error high_error few_lows few_highs unit%Req_le root added.
  apply (chain_error_up_to _ _ most) in low_error, high_error; [|assumption..].
  unfold leaf_growth. rewrite pow_add.
  assert (1 <= (1 + u) ^ (2 * most)) by (apply pow_R1_Rle; lra). set (g := (1 + u) ^ (2 * most)) in *.
  assert (0 <= b * g * bulk lows).
  { pose proof (Rle_trans _ _ _ (Cmod_ge_0 _) root). repeat apply Rmult_le_pos; [lra.. | apply bulk_nonnegative]. }
  pose proof (modulus_near _ _ _ _ low_error (exact_sum_size lows)).
  pose proof (modulus_near _ _ _ _ high_error (exact_sum_size highs)) as high_size.
  pose proof (modulus_of_product _ _ _ _ high_size (modulus_near _ _ _ _ root unit)) as turned_size.
  rewrite Cmod_mult in turned_size.
  apply (add_product_error u u_sign _ _ _ _ ((1 + b) * g * (bulk lows + bulk highs))) in added; [|lra].
  pose proof (modulus_of_sum _ _ _ _ _ eq_refl (modulus_of_product _ _ _ _ high_size root)
                (modulus_of_product _ _ _ _ high_error unit)) as turned_error.
  eapply Rle_trans.
  - eapply modulus_of_sum; [|exact added | exact (modulus_of_sum _ _ _ _ _ eq_refl low_error turned_error)]. ring.
  - lra.
Qed.
End Model.
