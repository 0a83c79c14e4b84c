% ---- What follows from any rule ----

#defined rule/3. #defined breaks/2. #defined blames/4. #defined from/3. #defined to/3.
#defined via/3. #defined first/1. #defined asks/2. #defined horizon/2. #defined wrong_distance/3.

% A rule on single objects also names the areas that are to blame, each once.
blamed(R,O,K,A) :- blames(R,O,_,A), K = #min { J : blames(R,O,J,A) }.
nth_area(R,O,N,Id) :- blamed(R,O,K,A), object(A,Id,_), N = #count { J : blamed(R,O,J,_), J <= K }.
areas(R,O,N) :- breaks(R,O), N = #count { K : blamed(R,O,K,_) }.

% Distance and path rules follow the track from each subject S.
start(R,S,N) :- from(R,S,How), meets(N,S,How).
goal_at(R,N,G) :- to(R,G,How), meets(N,G,How).
via_at(R,N,O) :- via(R,O,How), meets(N,O,How).
stop(R,N) :- first(R), goal_at(R,N,_).
shares(R,N,G) :- stop(R,N), goal_at(R,N,G), goal_at(R,N,Other), Other != G.
own_stop(R,N,S) :- stop(R,N), goal_at(R,N,S), not shares(R,N,S).

% A state is (Node, A, B), with the first two objects passed so far, or #sup for none. Two are
% enough, since only one can turn out to be the goal. `two` gives them at one node, but for `But`.
view(R,N,#sup) :- asks(R,_), node(N,_).
view(R,N,S) :- start(R,S,N).
least(R,N,But,A) :- view(R,N,But), A = #min { O : via_at(R,N,O), O != But }.
two(R,N,But,A,B) :- least(R,N,But,A), B = #min { O : via_at(R,N,O), O != But, O > A }.
source(R,S,(N,A,B)) :- start(R,S,N), two(R,N,S,A,B).

% A leg runs from a state to where tracks merge, or round to its own node. So no leg has a loop.
merge(N) :- edge(X,N,_), edge(Y,N,_), X < Y.
leaves(R,S,(N,A,B),(N,A,B),(0,0)) :- source(R,S,(N,A,B)), not stop(R,N).
leaves(R,S,(N,A,B),(N,A,B),(0,0)) :- source(R,S,(N,A,B)), own_stop(R,N,S).
leaves(R,S,X,X,(0,0)) :- hop(R,S,_,X,_).
leaves(R,S,(O,C,E),(N,A,B),D) :- goes_on(R,S,(O,C,E),(N,A,B),D), not merge(N), N != O.
hop(R,S,F,(N,A,B),D) :- goes_on(R,S,F,(N,A,B),D), merge(N).
hop(R,S,(N,C,E),(N,A,B),D) :- goes_on(R,S,(N,C,E),(N,A,B),D).
step(R,S,F,N,Next,A,B,(M+K+(U+V)/one,(U+V)\one)) :-
    leaves(R,S,F,(N,A,B),(M,U)), edge(N,Next,(K,V)), horizon(R,H), M+K <= H.
inside(R,S,N,Next) :- start(R,S,N), edge(N,Next,_), start(R,S,Next).
enters(R,S,F,Next,A,B,X,Y,D) :- step(R,S,F,N,Next,A,B,D), inside(R,S,N,Next), two(R,Next,S,X,Y).
enters(R,S,F,Next,A,B,X,Y,D) :-
    step(R,S,F,N,Next,A,B,D), not inside(R,S,N,Next), two(R,Next,#sup,X,Y).
leg(R,S,F,(N,X,Y),D) :- enters(R,S,F,N,#sup,_,X,Y,D).
leg(R,S,F,(N,A,Y),D) :- enters(R,S,F,N,A,#sup,A,Y,D).
leg(R,S,F,(N,A,X),D) :- enters(R,S,F,N,A,#sup,X,_,D), A != #sup, X != A.
leg(R,S,F,(N,A,B),D) :- enters(R,S,F,N,A,B,_,_,D), B != #sup.
matters(R,S,F,(N,A,B),D) :- leg(R,S,F,(N,A,B),D), not asks(R,pass).
matters(R,S,F,(N,A,#sup),D) :- leg(R,S,F,(N,A,#sup),D).
goes_on(R,S,F,(N,A,B),D) :- matters(R,S,F,(N,A,B),D), not stop(R,N).
goes_on(R,S,F,(N,A,B),D) :- matters(R,S,F,(N,A,B),D), own_stop(R,N,S), asks(R,distance).

% `walk` has the shortest way to a state for each number of hops. It is written out further down.
walk0(R,S,X,(0,0)) :- source(R,S,X).
walk(R,S,X,D) :- walk0(R,S,X,D).
walked(R,S,X) :- walk(R,S,X,_).
shortest(R,S,X,D) :- walked(R,S,X), D = #min { E : walk(R,S,X,E) }.
arrives(R,S,G,A,B,(0,0)) :- source(R,S,(N,A,B)), goal_at(R,N,G), G != S.
arrives(R,S,G,A,B,(M+K+(U+V)/one,(U+V)\one)) :-
    leg(R,S,F,(N,A,B),(K,V)), goal_at(R,N,G), G != S, shortest(R,S,F,(M,U)).

% A distance is that of the shortest path, and each pair is shown once.
reaches(R,S,G) :- arrives(R,S,G,_,_,_).
distance(R,S,G,D) :- asks(R,distance), reaches(R,S,G), D = #min { E : arrives(R,S,G,_,_,E) }.
shown(R,S,G) :- wrong_distance(R,S,G), S < G.
shown(R,S,G) :- wrong_distance(R,S,G), not wrong_distance(R,G,S).

% A path rule shows the eight nearest goals, and the first that the shortest wrong path passes.
% Ties go to the object that comes first in the file.
passes(R,S,G,A,D) :- arrives(R,S,G,A,_,D), A != G.
passes(R,S,G,B,D) :- arrives(R,S,G,G,B,D).
wrong_way(R,S,G,#sup,D) :- asks(R,pass), passes(R,S,G,#sup,D).
wrong_way(R,S,G,O,D) :- asks(R,avoid), passes(R,S,G,O,D), O != #sup.
wrong_path(R,S,G) :- wrong_way(R,S,G,_,_).
witness(R,S,G,O,D) :- wrong_path(R,S,G), (D,O) = #min { (E,X) : wrong_way(R,S,G,X,E) }.
near(R,S,G,O) :- witness(R,S,G,O,D), #count { H : witness(R,S,H,_,E), (E,H) < (D,G) } < 8.
shown(R,S,G) :- near(R,S,G,#sup).

violation(Rule,X,Y) :- shown(R,S,G), rule(R,Rule,_), object(S,X,_), object(G,Y,_).
violation(Rule,X,Y,Z) :- near(R,S,G,O), rule(R,Rule,_), object(S,X,_), object(G,Y,_), object(O,Z,_).
