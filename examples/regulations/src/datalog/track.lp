% ---- What follows from any station ----
%
% A number is (Whole, Billionths), since clingo has only 32-bit integers. Pairs compare as numbers do.
#const one = 1000000000.

#defined object/3. #defined attribute/3. #defined refers/2. #defined part/4. #defined link/4.
#defined stands/3. #defined faces/2. #defined covers/5.
#defined text/3. #defined number/3. #defined matches/2. #defined kind/1. #defined adjective/3.

attribute(O,"id",Id) :- object(O,Id,_).

% The words that may stand before an object's class, as in "main signal".
described(O,Word) :- object(O,_,Class), attribute(O,Name,V), kind(Name), adjective(V,Class,Word).

% An object lies in an area if they share more than a micrometre. One with a place need only touch.
piece(O,0,P,X,X) :- stands(O,P,X).
piece(O,K,P,From,To) :- covers(O,K,P,From,To).
bound(X) :- piece(_,_,_,X,_).
bound(X) :- piece(_,_,_,_,X).
past((M,N),(M+(N+1000)/one,(N+1000)\one)) :- bound((M,N)).
overlaps(O,K,A) :- piece(O,K,P,F1,T1), covers(A,_,P,F2,T2), A != O, stands(O,_,_),
    past(T1,U1), past(T2,U2), U1 > F2, U2 > F1.
overlaps(O,K,A) :- piece(O,K,P,F1,T1), covers(A,_,P,F2,T2), A != O, not stands(O,_,_),
    past(F1,G1), past(F2,G2), T1 > G1, T1 > G2, T2 > G1, T2 > G2.
lies_in(O,A) :- overlaps(O,_,A).

% A train enters a part by one port and leaves by another. It may also start at a track end.
through(track,0,1). through(track,1,0).
through(switch,0,1). through(switch,0,2). through(switch,1,0). through(switch,2,0).
through(crossing,In,3-In) :- In = 0..3.
through(double_slip,In,Out) :- In = 0..3, Out = 0..3, In/2 != Out/2.
through(end,1,0).
heads(track,0,up). heads(track,1,down).
heads(end,0,up). heads(end,1,down).
heads(switch,0,up). heads(switch,1,down). heads(switch,2,down).
heads(crossing,0..1,up). heads(crossing,2..3,down).
heads(double_slip,In,Way) :- heads(crossing,In,Way).

% Plain track has a place wherever something stands, starts or ends. Any other part is one place.
place(P,(0,0)) :- part(P,_,track,_).
place(P,X) :- part(P,_,track,_), piece(_,_,P,X,_).
place(P,X) :- part(P,_,track,_), piece(_,_,P,_,X).
place(P,(M/2,((M\2)*one+N)/2)) :- part(P,_,Kind,(M,N)), Kind != track.
at(O,P,X) :- piece(O,_,P,From,To), part(P,_,track,_), place(P,X), From <= X, X <= To.
at(O,P,X) :- piece(O,_,P,_,_), part(P,_,Kind,_), Kind != track, place(P,X).

% A node is (Part, Entry, Offset): a place, for the trains that came in by one port.
node((P,In,X),Way) :- place(P,X), part(P,_,Kind,_), heads(Kind,In,Way).
above(P,X,Y) :- place(P,X), Y = #min { Z : place(P,Z), Z > X }, Y != #sup.
gap(P,(M,N),(K,L),(K-M-1+(L-N+one)/one,(L-N+one)\one)) :- above(P,(M,N),(K,L)).
edge((P,In,X),(P,In,Y),D) :- gap(P,X,Y,D), node((P,In,X),up).
edge((P,In,Y),(P,In,X),D) :- gap(P,X,Y,D), node((P,In,X),down).
lowest(P,X) :- place(P,X), not above(P,_,X).
highest(P,(M,N),(K-M-1+(L-N+one)/one,(L-N+one)\one)) :-
    place(P,(M,N)), not above(P,(M,N),_), part(P,_,_,(K,L)).
entered(P,In,X,X) :- lowest(P,X), node((P,In,X),up).
entered(P,In,X,D) :- highest(P,X,D), node((P,In,X),down).
left(P,In,X,D) :- highest(P,X,D), node((P,In,X),up).
left(P,In,X,X) :- lowest(P,X), node((P,In,X),down).
edge((P,In,X),(Q,On,Y),(M+K+(N+L)/one,(N+L)\one)) :-
    left(P,In,X,(M,N)), part(P,_,Kind,_), through(Kind,In,Out), link(P,Out,Q,On),
    entered(Q,On,Y,(K,L)).

% How a train at a node meets an object: with it (facing, or in the same direction), or against it.
% Paths leave an object `ahead`: with it if it has a direction, and else in any way.
meets((P,In,X),O,any) :- at(O,P,X), node((P,In,X),_).
on_switch((P,In,X)) :- node((P,In,X),_), part(P,_,switch,_).
meets((P,0,X),O,with) :- meets((P,0,X),O,any), on_switch((P,0,X)).
meets((P,In,X),O,against) :- meets((P,In,X),O,any), on_switch((P,In,X)), In != 0.
meets(N,O,with) :- meets(N,O,any), not on_switch(N), node(N,Way), faces(O,Way).
meets(N,O,against) :- meets(N,O,any), not on_switch(N), node(N,Way), faces(O,Other), Way != Other.
meets(N,O,(with;against)) :- meets(N,O,any), not on_switch(N), not faces(O,_).
meets(N,O,ahead) :- meets(N,O,with), faces(O,_).
meets(N,O,ahead) :- meets(N,O,any), not faces(O,_).

% A distant signal announces the next main signals, by the types that the station gives them.
typed(O,Word) :- object(O,_,"signal"), described(O,Word).
typed(O,("main";"distant")) :- object(O,_,"signal"), attribute(O,"type",V), text(V,"combined",_).
ahead_of(S,N) :- typed(S,"distant"), meets(N,S,ahead).
ahead_of(S,M) :- ahead_of(S,N), edge(N,M,_), not announced_at(S,N).
announced_at(S,N) :- typed(S,"distant"), typed(G,"main"), meets(N,G,with), G != S.
announces(S,G) :- ahead_of(S,N), meets(N,G,with), typed(G,"main"), G != S.

% Of several objects with one id, a reference means the last.
associated(O,Other) :- refers(O,Id), object(_,Id,_), Other = #max { X : object(X,Id,_) }.
associated(S,G) :- announces(S,G).
associated(O,Other) :- associated(Other,O).

