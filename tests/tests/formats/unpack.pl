% Unpacks XLE's terms, and describes each analysis in a way that does not depend on its numbers.

% The sorted descriptions of all the analyses in a file.
descriptions(File, Sorted) :-
    read_file_to_terms(File, Terms, [encoding(utf8)]),
    findall(D, (member(Term, Terms), analysis(Term, Facts), description(Facts, D)), All),
    msort(All, Sorted).

analysis(fstructure(_, _, Choices, [], Constraints, Tree), Facts) :-
    maplist(choose, Choices),
    append(Constraints, Tree, All),
    findall(Fact, (member(cf(Context, Fact), All), holds(Context)), Held),
    findall(Fact, (member(Raw, Held), resolved(Raw, Held, Fact)), Facts).

choose(choice(Alternatives, Context)) :-
    (   holds(Context) -> select(1, Alternatives, Others) ; Others = Alternatives ),
    maplist(=(0), Others).

holds(Context) :- Context == 1, !.
holds(Context) :- Context =.. [or|Any], member(One, Any), One == 1, !.

resolved(eq(var(_), _), _, _) :- !, fail.
resolved(eq(Left, var(N)), Held, eq(Left, Value)) :- memberchk(eq(var(N), Value), Held), !.
resolved(Fact, _, Fact).

% Each number is replaced, again and again, by a hash of the facts that it stands in.
description(Facts, Description) :-
    maplist(marked, Facts, Marked),
    empty_assoc(None),
    foldl(refine(Marked), [1, 2, 3, 4, 5, 6], None, Colours),
    maplist(coloured(Colours, none), Marked, Plain),
    msort(Plain, Description).

marked(var(N), id(v, N)) :- !.
marked(semform(P, N, A, B), semform(P, id(s, N), A1, B1)) :- !, marked(A-B, A1-B1).
marked(surfaceform(N, Text, From, To), surfaceform(id(n, N), Text, From, To)) :- !.
marked(fspan(F, From, To), fspan(Id, From, To)) :- !, marked(F, Id).
marked(N, id(n, N)) :- integer(N), !.
marked(Term, Marked) :- compound(Term), !, mapargs(marked, Term, Marked).
marked(Atom, Atom).

refine(Facts, _, Old, New) :-
    findall(Id-Seen, (member(F, Facts), sub_term(Id, F), Id = id(_, _), coloured(Old, Id, F, Seen)), Pairs),
    msort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Id-Hash, (member(Id-All, Groups), variant_sha1(All, Hash)), Hashes),
    list_to_assoc(Hashes, New).

coloured(_, Self, Self, self) :- !.
coloured(_, _, id(v, 0), root) :- !.
coloured(Colours, _, id(K, N), Colour) :- !, ( get_assoc(id(K, N), Colours, Colour) -> true ; Colour = K ).
coloured(Colours, Self, Term, Plain) :- compound(Term), !, mapargs(coloured(Colours, Self), Term, Plain).
coloured(_, _, Atom, Atom).
