(* The model of rounding allows the exact results, so the claims about it are not empty. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds FftBounds Modulus Sums.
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

Lemma exact_forward_butterfly w a x : forward_butterfly u b w a x (a + w * x)%C (a - w * x)%C.
Proof. exists w, (a + RtoC (Re w) * x)%C. without_error. Qed.

Lemma exact_inverse_butterfly w p m : inverse_butterfly u b w p m (p + m)%C ((p - m) * Cconj w)%C.
Proof. exists w, (p - m)%C. repeat apply conj; try apply exact_product; without_error. Qed.

Lemma exact_forward n : forall angle x result,
  (forall k, (k < 2 ^ n)%nat -> result k = forward n angle x k) -> rounded_forward u b n angle x result.
Proof.
  induction n as [|n IH]; intros angle x result same; [apply same; auto|].
  rewrite twice in same. cbn [forward] in same. do 2 eexists. split; [|split]; [|apply IH..]; intros k below.
  2: rewrite same, joined_low by lia; reflexivity.
  2: unfold upper_half at 1; rewrite same, joined_high by lia; reflexivity.
  apply exact_forward_butterfly.
Qed.

Lemma exact_inverse n : forall angle z, rounded_inverse u b n angle z (inverse n angle z).
Proof.
  induction n as [|n IH]; intros angle z; [reflexivity|]. do 2 eexists. split; [|split]; [apply IH..|].
  intros k below. cbn [inverse]. unfold upper_half. rewrite joined_low, joined_high by assumption.
  apply exact_inverse_butterfly.
Qed.
End Model.
