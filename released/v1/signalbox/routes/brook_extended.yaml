# Interlocking table
interlocking-table:
  - id: 0 #route0
    source: A
    destination: N1
    orientation: anticlockwise
    path:
      - id: main.2
      - id: main.3
    sections:
    length: 100000.00cm
    signals:
      - id: A
      - id: N1
    points:
      - id: V1
        position: normal
    conflicts:
      - id: 1
      - id: 2
      - id: 3
      - id: 4
      - id: 5
      - id: 7
      - id: 8
      - id: 10
      - id: 11
      - id: 15
  - id: 1 #route1
    source: A
    destination: east
    orientation: anticlockwise
    path:
      - id: main.2
      - id: main.3
      - id: N1
      - id: main.4
      - id: main.5
      - id: main.6
    sections:
    length: 210000.00cm
    signals:
      - id: A
      - id: N1
    points:
      - id: V1
        position: normal
      - id: V2
        position: normal
    conflicts:
      - id: 0
      - id: 2
      - id: 3
      - id: 4
      - id: 5
      - id: 6
      - id: 7
      - id: 8
      - id: 9
      - id: 10
      - id: 11
      - id: 12
      - id: 13
      - id: 14
      - id: 15
  - id: 2 #route2
    source: A
    destination: N2
    orientation: anticlockwise
    path:
      - id: main.2
      - id: loop.1
    sections:
    length: 100000.00cm
    signals:
      - id: A
      - id: N2
    points:
      - id: V1
        position: reverse
    conflicts:
      - id: 0
      - id: 1
      - id: 3
      - id: 4
      - id: 5
      - id: 8
      - id: 9
      - id: 10
      - id: 11
      - id: 14
      - id: 15
  - id: 3 #route3
    source: A
    destination: east
    orientation: anticlockwise
    path:
      - id: main.2
      - id: loop.1
      - id: N2
      - id: main.4
      - id: main.5
      - id: main.6
    sections:
    length: 211000.00cm
    signals:
      - id: A
      - id: N2
    points:
      - id: V1
        position: reverse
      - id: V3
        position: normal
      - id: V2
        position: reverse
    conflicts:
      - id: 0
      - id: 1
      - id: 2
      - id: 4
      - id: 5
      - id: 6
      - id: 7
      - id: 8
      - id: 9
      - id: 10
      - id: 11
      - id: 12
      - id: 13
      - id: 14
      - id: 15
  - id: 4 #route4
    source: A
    destination: stop
    orientation: anticlockwise
    path:
      - id: main.2
      - id: loop.1
      - id: N2
      - id: main.4
      - id: siding.1
    sections:
    length: 129000.00cm
    signals:
      - id: A
      - id: N2
    points:
      - id: V1
        position: reverse
      - id: V3
        position: reverse
    conflicts:
      - id: 0
      - id: 1
      - id: 2
      - id: 3
      - id: 5
      - id: 6
      - id: 7
      - id: 8
      - id: 9
      - id: 10
      - id: 11
      - id: 12
      - id: 13
      - id: 14
      - id: 15
  - id: 5 #route5
    source: M1
    destination: west
    orientation: clockwise
    path:
      - id: main.2
      - id: main.1
    sections:
    length: 130000.00cm
    signals:
      - id: M1
    points:
      - id: V1
        position: normal
    conflicts:
      - id: 0
      - id: 1
      - id: 2
      - id: 3
      - id: 4
      - id: 8
      - id: 10
      - id: 11
      - id: 15
  - id: 6 #route6
    source: N1
    destination: east
    orientation: anticlockwise
    path:
      - id: main.4
      - id: main.5
      - id: main.6
    sections:
    length: 110000.00cm
    signals:
      - id: N1
    points:
      - id: V2
        position: normal
    conflicts:
      - id: 1
      - id: 3
      - id: 4
      - id: 7
      - id: 8
      - id: 9
      - id: 10
      - id: 12
      - id: 13
      - id: 14
      - id: 15
  - id: 7 #route7
    source: B
    destination: M1
    orientation: clockwise
    path:
      - id: main.4
      - id: main.3
    sections:
    length: 85000.00cm
    signals:
      - id: B
      - id: M1
    points:
      - id: V2
        position: normal
    conflicts:
      - id: 0
      - id: 1
      - id: 3
      - id: 4
      - id: 6
      - id: 8
      - id: 9
      - id: 10
      - id: 12
      - id: 13
      - id: 14
      - id: 15
  - id: 8 #route8
    source: B
    destination: west
    orientation: clockwise
    path:
      - id: main.4
      - id: main.3
      - id: M1
      - id: main.2
      - id: main.1
    sections:
    length: 215000.00cm
    signals:
      - id: B
      - id: M1
    points:
      - id: V2
        position: normal
      - id: V1
        position: normal
    conflicts:
      - id: 0
      - id: 1
      - id: 2
      - id: 3
      - id: 4
      - id: 5
      - id: 6
      - id: 7
      - id: 9
      - id: 10
      - id: 11
      - id: 12
      - id: 13
      - id: 14
      - id: 15
  - id: 9 #route9
    source: B
    destination: M2
    orientation: clockwise
    path:
      - id: main.4
      - id: loop.1
    sections:
    length: 86000.00cm
    signals:
      - id: B
      - id: M2
    points:
      - id: V2
        position: reverse
      - id: V3
        position: normal
    conflicts:
      - id: 1
      - id: 2
      - id: 3
      - id: 4
      - id: 6
      - id: 7
      - id: 8
      - id: 10
      - id: 12
      - id: 13
      - id: 14
      - id: 15
  - id: 10 #route10
    source: B
    destination: west
    orientation: clockwise
    path:
      - id: main.4
      - id: loop.1
      - id: M2
      - id: main.2
      - id: main.1
    sections:
    length: 216000.00cm
    signals:
      - id: B
      - id: M2
    points:
      - id: V2
        position: reverse
      - id: V3
        position: normal
      - id: V1
        position: reverse
    conflicts:
      - id: 0
      - id: 1
      - id: 2
      - id: 3
      - id: 4
      - id: 5
      - id: 6
      - id: 7
      - id: 8
      - id: 9
      - id: 11
      - id: 12
      - id: 13
      - id: 14
      - id: 15
  - id: 11 #route11
    source: M2
    destination: west
    orientation: clockwise
    path:
      - id: main.2
      - id: main.1
    sections:
    length: 130000.00cm
    signals:
      - id: M2
    points:
      - id: V1
        position: reverse
    conflicts:
      - id: 0
      - id: 1
      - id: 2
      - id: 3
      - id: 4
      - id: 5
      - id: 8
      - id: 10
      - id: 15
  - id: 12 #route12
    source: N2
    destination: east
    orientation: anticlockwise
    path:
      - id: main.4
      - id: main.5
      - id: main.6
    sections:
    length: 111000.00cm
    signals:
      - id: N2
    points:
      - id: V3
        position: normal
      - id: V2
        position: reverse
    conflicts:
      - id: 1
      - id: 3
      - id: 4
      - id: 6
      - id: 7
      - id: 8
      - id: 9
      - id: 10
      - id: 13
      - id: 14
      - id: 15
  - id: 13 #route13
    source: N2
    destination: stop
    orientation: anticlockwise
    path:
      - id: main.4
      - id: siding.1
    sections:
    length: 29000.00cm
    signals:
      - id: N2
    points:
      - id: V3
        position: reverse
    conflicts:
      - id: 1
      - id: 3
      - id: 4
      - id: 6
      - id: 7
      - id: 8
      - id: 9
      - id: 10
      - id: 12
      - id: 14
      - id: 15
  - id: 14 #route14
    source: M3
    destination: M2
    orientation: clockwise
    path:
      - id: main.4
      - id: loop.1
    sections:
    length: 70000.00cm
    signals:
      - id: M3
      - id: M2
    points:
      - id: V3
        position: reverse
    conflicts:
      - id: 1
      - id: 2
      - id: 3
      - id: 4
      - id: 6
      - id: 7
      - id: 8
      - id: 9
      - id: 10
      - id: 12
      - id: 13
      - id: 15
  - id: 15 #route15
    source: M3
    destination: west
    orientation: clockwise
    path:
      - id: main.4
      - id: loop.1
      - id: M2
      - id: main.2
      - id: main.1
    sections:
    length: 200000.00cm
    signals:
      - id: M3
      - id: M2
    points:
      - id: V3
        position: reverse
      - id: V1
        position: reverse
    conflicts:
      - id: 0
      - id: 1
      - id: 2
      - id: 3
      - id: 4
      - id: 5
      - id: 6
      - id: 7
      - id: 8
      - id: 9
      - id: 10
      - id: 11
      - id: 12
      - id: 13
      - id: 14
