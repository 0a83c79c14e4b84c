# Interlocking table
interlocking-table:
  - id: 0 #route0
    source: A
    destination: North
    orientation: anticlockwise
    path:
      - id: S1
      - id: T1
    sections:
      - id: north
    length: 56000.00cm
    signals:
      - id: A
      - id: North
    points:
      - id: P1
        position: normal
    conflicts:
      - id: 1
      - id: 2
      - id: 3
  - id: 1 #route1
    source: A
    destination: South
    orientation: anticlockwise
    path:
      - id: S1
      - id: T2
    sections:
      - id: south
    length: 56000.00cm
    signals:
      - id: A
      - id: South
    points:
      - id: P1
        position: reverse
    conflicts:
      - id: 0
      - id: 2
      - id: 3
  - id: 2 #route2
    source: B
    destination: West
    orientation: clockwise
    path:
      - id: S1
      - id: T0
    sections:
      - id: trunk
    length: 56000.00cm
    signals:
      - id: B
      - id: West
    points:
      - id: P1
        position: normal
    conflicts:
      - id: 0
      - id: 1
      - id: 3
  - id: 3 #route3
    source: C
    destination: West
    orientation: clockwise
    path:
      - id: S1
      - id: T0
    sections:
      - id: trunk
    length: 56000.00cm
    signals:
      - id: C
      - id: West
    points:
      - id: P1
        position: reverse
    conflicts:
      - id: 0
      - id: 1
      - id: 2
