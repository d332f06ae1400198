(* The model of rounding allows the exact results, so the claims about it are not empty. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds FftModel Modulus Sums Chain.
Open Scope R_scope.

Section Model.
Variables u b : R.
Hypotheses (u_sign : 0 <= u) (b_sign : 0 <= b).

Lemma exact_rounds exact result : result = exact -> rounds u exact result.
Proof. intros ->. exists 0. rewrite Rabs_R0. lra. Qed.

Lemma exact_root w : distance w w <= b.
Proof. apply modulus_le; simpl; nra. Qed.

Local Ltac without_error := repeat split; try apply exact_root; apply exact_rounds; unfold Re, Im; simpl; ring.

Lemma exact_product x y : product u x y (x * y)%C.
Proof. exists (Im x * Im y), (Im x * Re y). without_error. Qed.

Lemma exact_add_product a x y : add_product u a x y (a + x * y)%C.
Proof. exists (Re x * Re y + Re a), (Re x * Im y + Im a). without_error. Qed.

Lemma exact_chain pairs : adds_up u pairs (exact_sum pairs).
Proof.
  induction pairs as [|[x y] rest IH]; [constructor|]. exact (next_product _ _ _ _ _ _ IH (exact_add_product _ _ _)).
Qed.

Lemma exact_forward_butterfly w a x : forward_butterfly u b w a x (a + w * x)%C (a - w * x)%C.
Proof. exists w. split; [apply exact_root | left]. split; [apply exact_add_product | without_error]. Qed.

Lemma exact_inverse_butterfly w p m : inverse_butterfly u b w p m (p + m)%C ((p - m) * Cconj w)%C.
Proof. exists w, (p - m)%C. repeat apply conj; try apply exact_product; without_error. Qed.

Lemma exact_forward leaf n : forall angle x result,
  (forall k, (k < points leaf n)%nat -> result k = forward leaf n angle x k) ->
  rounded_forward u b leaf n angle x result.
Proof.
  induction n as [|n IH]; intros angle x result same; [exact same|].
  cbn [forward points] in same. do 2 eexists. split; [|split]; [|apply IH..]; intros k below.
  2: rewrite same, joined_low by lia; reflexivity.
  2: unfold after at 1; rewrite same, joined_high by lia; reflexivity.
  apply exact_forward_butterfly.
Qed.

Lemma exact_inverse leaf n : forall angle z, rounded_inverse u b leaf n angle z (inverse leaf n angle z).
Proof.
  induction n as [|n IH]; intros angle z; [easy|]. do 2 eexists. split; [|split]; [apply IH..|].
  intros k below. cbn [inverse]. unfold after. rewrite joined_low, joined_high by assumption.
  apply exact_inverse_butterfly.
Qed.

Lemma exact_leaves terms sign leaf n : forall angle x y, exists z, forall z',
  (forall k, (k < points leaf n)%nat -> z' k = z k) -> rounded_leaves u b terms sign leaf n angle x y z'.
Proof.
  induction n as [|n IH]; intros angle x y.
  - eexists. intros z' same k below. rewrite same by exact below. do 3 eexists.
    split; [apply exact_root|]. split; [apply exact_chain|]. split; [apply exact_chain | apply exact_add_product].
  - set (upper (x : nat -> vector) t := after (points leaf n) (x t)).
    destruct (IH (angle / 2) x y) as [low in_low], (IH (angle / 2 + PI) (upper x) (upper y)) as [high in_high].
    exists (joined (points leaf n) low high). intros z' same. cbn [points] in same.
    split; [apply in_low | apply in_high]; intros k below; unfold after; rewrite same by lia.
    + now apply joined_low.
    + apply joined_high.
Qed.

Lemma exact_convolution terms sign leaf n angle x y :
  exists result, rounded_convolution u b terms sign leaf n angle x y result.
Proof.
  set (spectra (x : nat -> vector) t := forward leaf n angle (x t)).
  destruct (exact_leaves terms sign leaf n angle (spectra x) (spectra y)) as [z leaves].
  exists (inverse leaf n angle z), (spectra x), (spectra y), z. auto 6 using exact_forward, exact_inverse.
Qed.
End Model.
