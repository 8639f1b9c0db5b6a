(* Vocabulary: formal power series. A series is the sequence of its coefficients from n = 0. *)
From NZero Require Export Formulas.

Definition series := Z -> Q.

Definition same_series (f g : series) : Prop := forall n, (0 <= n)%Z -> f n == g n.

(* The polynomial with these coefficients, from the constant term up. *)
Definition polynomial (coefficients : list Q) : series := fun n => nth (Z.to_nat n) coefficients 0.

Definition constant (c : Q) : series := polynomial [c].
Coercion constant : Q >-> series.

(* The variable. *)
Definition t : series := polynomial [0; 1].

Definition series_plus (f g : series) : series := fun n => f n + g n.
Definition series_opposite (f : series) : series := fun n => - f n.
Definition series_minus (f g : series) : series := fun n => f n - g n.
Definition series_times (f g : series) : series := fun n => Sum (fun k => f k * g (n - k)%Z) 0 n.

Fixpoint series_power (f : series) (k : nat) : series :=
  match k with O => constant 1 | S k => series_times f (series_power f k) end.

(* The sum of a(n) t^n over n >= first. *)
Definition generating_function (a : Z -> Q) (first : Z) : series :=
  fun n => if (n <? first)%Z then 0 else a n.

Declare Scope series_scope.
Delimit Scope series_scope with series.
Infix "+" := series_plus : series_scope.
Notation "- f" := (series_opposite f) : series_scope.
Infix "-" := series_minus : series_scope.
Infix "*" := series_times : series_scope.
Infix "^" := series_power : series_scope.
Notation "f === g" := (same_series f%series g%series) (at level 70).
