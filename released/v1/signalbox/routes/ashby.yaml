# Interlocking table
interlocking-table:
  - id: 0 #route0
    source: A
    destination: E1
    orientation: anticlockwise
    path:
      - id: AW
      - id: S1
      - id: T1
    sections:
      - id: west_throat
      - id: track1
    length: 83000.00cm
    signals:
      - id: A
      - id: E1
    points:
      - id: P1
        position: normal
    conflicts:
      - id: 1
      - id: 2
      - id: 3
      - id: 6
      - id: 7
      - id: 8
  - id: 1 #route1
    source: A
    destination: E2
    orientation: anticlockwise
    path:
      - id: AW
      - id: S1
      - id: S2
      - id: T2
    sections:
      - id: west_throat
      - id: track2
    length: 83000.00cm
    signals:
      - id: A
      - id: E2
    points:
      - id: P1
        position: reverse
      - id: P2
        position: normal
    conflicts:
      - id: 0
      - id: 2
      - id: 4
      - id: 6
      - id: 7
      - id: 8
  - id: 2 #route2
    source: A
    destination: E3
    orientation: anticlockwise
    path:
      - id: AW
      - id: S1
      - id: S2
      - id: T3
    sections:
      - id: west_throat
      - id: track3
    length: 77000.00cm
    signals:
      - id: A
      - id: E3
    points:
      - id: P1
        position: reverse
      - id: P2
        position: reverse
    conflicts:
      - id: 0
      - id: 1
      - id: 5
      - id: 6
      - id: 7
      - id: 8
      - id: 13
  - id: 3 #route3
    source: F
    destination: W1
    orientation: clockwise
    path:
      - id: AE
      - id: S4
      - id: T1
    sections:
      - id: east_throat
      - id: track1
    length: 83000.00cm
    signals:
      - id: F
      - id: W1
    points:
      - id: P4
        position: normal
    conflicts:
      - id: 0
      - id: 4
      - id: 5
      - id: 9
      - id: 10
      - id: 12
  - id: 4 #route4
    source: F
    destination: W2
    orientation: clockwise
    path:
      - id: AE
      - id: S4
      - id: S3
      - id: T2
    sections:
      - id: east_throat
      - id: track2
    length: 83000.00cm
    signals:
      - id: F
      - id: W2
    points:
      - id: P4
        position: reverse
      - id: P3
        position: normal
    conflicts:
      - id: 1
      - id: 3
      - id: 5
      - id: 9
      - id: 10
      - id: 12
  - id: 5 #route5
    source: F
    destination: W3
    orientation: clockwise
    path:
      - id: AE
      - id: S4
      - id: S3
      - id: S5
      - id: T3
    sections:
      - id: east_throat
      - id: track3
    length: 83000.00cm
    signals:
      - id: F
      - id: W3
    points:
      - id: P4
        position: reverse
      - id: P3
        position: reverse
      - id: P5
        position: reverse
    conflicts:
      - id: 2
      - id: 3
      - id: 4
      - id: 9
      - id: 10
      - id: 11
      - id: 12
      - id: 13
  - id: 6 #route6
    source: W1
    destination: West
    orientation: clockwise
    path:
      - id: S1
      - id: AW
      - id: LW
    sections:
      - id: west_throat
      - id: west_line
    length: 151000.00cm
    signals:
      - id: W1
      - id: West
    points:
      - id: P1
        position: normal
    conflicts:
      - id: 0
      - id: 1
      - id: 2
      - id: 7
      - id: 8
  - id: 7 #route7
    source: W2
    destination: West
    orientation: clockwise
    path:
      - id: S2
      - id: S1
      - id: AW
      - id: LW
    sections:
      - id: west_throat
      - id: west_line
    length: 157000.00cm
    signals:
      - id: W2
      - id: West
    points:
      - id: P2
        position: normal
      - id: P1
        position: reverse
    conflicts:
      - id: 0
      - id: 1
      - id: 2
      - id: 6
      - id: 8
  - id: 8 #route8
    source: W3
    destination: West
    orientation: clockwise
    path:
      - id: S2
      - id: S1
      - id: AW
      - id: LW
    sections:
      - id: west_throat
      - id: west_line
    length: 157000.00cm
    signals:
      - id: W3
      - id: West
    points:
      - id: P2
        position: reverse
      - id: P1
        position: reverse
    conflicts:
      - id: 0
      - id: 1
      - id: 2
      - id: 6
      - id: 7
  - id: 9 #route9
    source: E1
    destination: East
    orientation: anticlockwise
    path:
      - id: S4
      - id: AE
      - id: LE
    sections:
      - id: east_throat
      - id: east_line
    length: 151000.00cm
    signals:
      - id: E1
      - id: East
    points:
      - id: P4
        position: normal
    conflicts:
      - id: 3
      - id: 4
      - id: 5
      - id: 10
      - id: 12
  - id: 10 #route10
    source: E2
    destination: East
    orientation: anticlockwise
    path:
      - id: S3
      - id: S4
      - id: AE
      - id: LE
    sections:
      - id: east_throat
      - id: east_line
    length: 157000.00cm
    signals:
      - id: E2
      - id: East
    points:
      - id: P3
        position: normal
      - id: P4
        position: reverse
    conflicts:
      - id: 3
      - id: 4
      - id: 5
      - id: 9
      - id: 12
  - id: 11 #route11
    source: E3
    destination: Stop4
    orientation: anticlockwise
    path:
      - id: S5
      - id: T4
    sections:
      - id: siding
    length: 24000.00cm
    signals:
      - id: E3
      - id: Stop4
    points:
      - id: P5
        position: normal
    conflicts:
      - id: 5
      - id: 12
      - id: 13
  - id: 12 #route12
    source: E3
    destination: East
    orientation: anticlockwise
    path:
      - id: S5
      - id: S3
      - id: S4
      - id: AE
      - id: LE
    sections:
      - id: east_throat
      - id: east_line
    length: 163000.00cm
    signals:
      - id: E3
      - id: East
    points:
      - id: P5
        position: reverse
      - id: P3
        position: reverse
      - id: P4
        position: reverse
    conflicts:
      - id: 3
      - id: 4
      - id: 5
      - id: 9
      - id: 10
      - id: 11
      - id: 13
  - id: 13 #route13
    source: W4
    destination: W3
    orientation: clockwise
    path:
      - id: S5
      - id: T3
    sections:
      - id: track3
    length: 46000.00cm
    signals:
      - id: W4
      - id: W3
    points:
      - id: P5
        position: normal
    conflicts:
      - id: 2
      - id: 5
      - id: 11
      - id: 12
