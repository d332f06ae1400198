(* The exact transforms: what [forward] does to norms, and the convolution theorem. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds FftModel FftBounds Modulus Circle Sums Butterfly.
Open Scope R_scope.

Lemma level_energy half w (x : vector) : Cmod w = 1 ->
  energy half (fun k => x k + w * after half x k)%C + energy half (fun k => x k - w * after half x k)%C =
  2 * energy (half + half) x.
Proof.
  intros unit. rewrite energy_halves. unfold energy. rewrite <- !total_plus, <- total_scale.
  apply total_ext. intros k _. now apply butterfly_doubles.
Qed.

Lemma complex_total_halves half f :
  complex_total (half + half) f = complex_total half (fun k => f k + f (half + k)%nat)%C.
Proof.
  rewrite complex_total_split, <- (Cmult_1_l (complex_total half (fun k => f (half + k)%nat))).
  symmetry. apply complex_total_combination. intros. ring.
Qed.

(* The product of two remainders modulo X^half - w is the remainder of the product. *)
Lemma convolution_of_remainders half w (x y x' y' : vector) k : (k < half)%nat ->
  (forall j, x' j = x j + w * after half x j)%C -> (forall j, y' j = y j + w * after half y j)%C ->
  convolution half w x' y' k =
  (convolution (half + half) (w * w) x y k + w * convolution (half + half) (w * w) x y (half + k)%nat)%C.
Proof.
  intros below x_remainder y_remainder. unfold convolution. rewrite !complex_total_halves.
  apply complex_total_combination. intros j inside. rewrite x_remainder, !y_remainder. unfold after.
  destruct (Nat.leb_spec (half + j) k); [lia|]. destruct (Nat.leb_spec j (half + k)); [|lia].
  replace (half + half + k - (half + j))%nat with (half + k - j)%nat by lia.
  destruct (Nat.leb_spec j k), (Nat.leb_spec (half + j) (half + k)); try lia.
  - replace (half + k - (half + j))%nat with (k - j)%nat by lia.
    replace (half + (k - j))%nat with (half + k - j)%nat by lia. ring.
  - replace (half + half + (half + k) - (half + j))%nat with (half + half + k - j)%nat by lia.
    replace (half + (half + k - j))%nat with (half + half + k - j)%nat by lia. ring.
Qed.

Lemma convolution_ext count wrap (x y x' y' : vector) k : (k < count)%nat ->
  (forall j, (j < count)%nat -> x j = x' j /\ y j = y' j) ->
  convolution count wrap x y k = convolution count wrap x' y' k.
Proof.
  intros below same. apply complex_total_ext. intros j inside. f_equal; [now apply same|].
  destruct (Nat.leb_spec j k); [|f_equal]; apply same; lia.
Qed.

Lemma turn_opposite x : turn (x + PI) = (- turn x)%C.
Proof. unfold turn. now rewrite neg_cos, neg_sin. Qed.

Lemma turn_times_conjugate x : (turn x * Cconj (turn x))%C = RtoC 1.
Proof. pose proof (sin2_cos2 x). unfold Rsqr in *. apply injective_projections; simpl; lra. Qed.

Section WithLeaves.
Variable leaf : nat.

Lemma forward_difference n : forall angle (x y z : vector), (forall k, z k = (x k - y k)%C) ->
  forall k, forward leaf n angle z k = (forward leaf n angle x k - forward leaf n angle y k)%C.
Proof.
  induction n as [|n IH]; intros angle x y z subtracted k; [apply subtracted|].
  cbn [forward]. unfold joined, after.
  destruct (k <? _)%nat; apply IH; intros j; rewrite !subtracted; ring.
Qed.

Lemma inverse_combination n c : forall angle (x y z : vector), (forall k, z k = (x k + c * y k)%C) ->
  forall k, inverse leaf n angle z k = (inverse leaf n angle x k + c * inverse leaf n angle y k)%C.
Proof.
  induction n as [|n IH]; intros angle x y z sum k; [apply sum|]. cbn [inverse]. unfold joined.
  set (upper := after (points leaf n)). destruct (k <? _)%nat.
  all: rewrite (IH _ x y z), (IH _ (upper x) (upper y) (upper z)) by (intros; apply sum); ring.
Qed.

Lemma inverse_of_total n angle (c : nat -> C) (z : nat -> vector) k terms :
  inverse leaf n angle (fun k => complex_total terms (fun t => c t * z t k)%C) k =
  complex_total terms (fun t => c t * inverse leaf n angle (z t) k)%C.
Proof.
  induction terms as [|t IH]; cbn [complex_total].
  - rewrite (inverse_combination n (- RtoC 1)%C angle (z O) (z O)); intros; ring.
  - rewrite <- IH. now apply inverse_combination.
Qed.

Lemma forward_energy n : forall angle x,
  energy (points leaf n) (forward leaf n angle x) = 2 ^ n * energy (points leaf n) x.
Proof.
  induction n as [|n IH]; intros angle x; cbn [forward points pow]; [ring|].
  rewrite energy_joined, !IH, <- Rmult_plus_distr_l, level_energy by apply turn_modulus. ring.
Qed.

Lemma forward_norm n angle x :
  euclidean (points leaf n) (forward leaf n angle x) = sqrt (2 ^ n) * euclidean (points leaf n) x.
Proof. unfold euclidean. rewrite <- sqrt_mult_alt by (apply pow_le; lra). f_equal. apply forward_energy. Qed.

(* The product of two spectra, leaf by leaf. *)
Fixpoint leaf_products (n : nat) (angle : R) (x y : vector) : vector :=
  match n with
  | O => convolution leaf (turn angle) x y
  | S n => let half := points leaf n in
           joined half (leaf_products n (angle / 2) x y)
                       (leaf_products n (angle / 2 + PI) (after half x) (after half y))
  end.

Lemma leaf_products_ext n : forall angle (x y x' y' : vector),
  (forall j, (j < points leaf n)%nat -> x j = x' j /\ y j = y' j) ->
  forall k, (k < points leaf n)%nat -> leaf_products n angle x y k = leaf_products n angle x' y' k.
Proof.
  induction n as [|n IH]; intros angle x y x' y' same; [intros; now apply convolution_ext|].
  cbn [leaf_products points] in *. apply by_halves. intros k below. rewrite !joined_high, !joined_low by assumption.
  split; (apply IH; [|assumption]); intros; apply same; lia.
Qed.

Lemma convolution_theorem n : forall angle x y z,
  (forall k, (k < points leaf n)%nat ->
     z k = leaf_products n angle (forward leaf n angle x) (forward leaf n angle y) k) ->
  forall k, (k < points leaf n)%nat ->
  inverse leaf n angle z k = (RtoC (2 ^ n) * convolution (points leaf n) (turn angle) x y k)%C.
Proof.
  induction n as [|n IH]; intros angle x y z products; cbn [forward inverse leaf_products points] in *.
  { intros k ->%products. symmetry. apply Cmult_1_l. }
  set (w := turn (angle / 2)) in *. set (half := points leaf n) in *.
  replace (turn angle) with (w * w)%C by (unfold w; rewrite <- turn_sum; f_equal; field).
  apply by_halves. intros k below. rewrite joined_low, joined_high by assumption.
  erewrite (IH (angle / 2)), (IH (angle / 2 + PI)); try assumption.
  2: { intros j inside. unfold after at 1. rewrite products, joined_high by lia.
       apply leaf_products_ext; [|assumption]. split; apply joined_high. }
  2: { intros j inside. rewrite products, joined_low by lia.
       apply leaf_products_ext; [|assumption]. split; now apply joined_low. }
  rewrite turn_opposite. fold w.
  rewrite (convolution_of_remainders half w x y), (convolution_of_remainders half (- w)%C x y)
    by (assumption || (intros; ring)).
  replace (- w * - w)%C with (w * w)%C by ring. cbn [pow]. rewrite RtoC_mult.
  replace (RtoC 2) with (RtoC 1 + RtoC 1)%C by (apply injective_projections; simpl; ring).
  split; [ring|]. rewrite <- (turn_times_conjugate (angle / 2)). fold w. ring.
Qed.

Lemma leaf_products_difference n : forall angle (x y x' y' : vector) k,
  difference (leaf_products n angle x' y') (leaf_products n angle x y) k =
  (leaf_products n angle (difference x' x) y' k + RtoC 1 * leaf_products n angle x (difference y' y) k)%C.
Proof.
  induction n as [|n IH]; intros; unfold difference in *; cbn [leaf_products].
  - unfold convolution. set (wrap := turn angle).
    erewrite <- complex_total_combination by reflexivity.
    replace (_ - _)%C with (convolution leaf wrap x' y' k + - RtoC 1 * convolution leaf wrap x y k)%C
      by (unfold convolution; ring).
    symmetry. apply complex_total_combination. intros j _. destruct (j <=? k)%nat; ring.
  - unfold joined. destruct (k <? _)%nat; apply IH.
Qed.
End WithLeaves.
