package rips

// shortestLoop returns a cycle with the fewest edges among those whose longest
// edge has the given rank. That edge's ends must be connected before it comes
// in. The search spreads from both ends, always on the side that has less to do.
func (c *flagComplex[T]) shortestLoop(s *scanner, rank uint32) []term[T] {
	ends := [2]uint32{c.edges[rank].A, c.edges[rank].B}
	var cameFrom [2]map[uint32]uint32
	var frontier [2][]uint32
	for side, v := range ends {
		cameFrom[side], frontier[side] = map[uint32]uint32{v: v}, []uint32{v}
	}
	var loop []term[T]
	// step adds the edge from u to v, or from v to u on side 1.
	step := func(side int, u, v uint32) {
		if u > v {
			side++
		}
		loop = append(loop, term[T]{c.pack(c.rank(u, v), nil, 0), c.Signed(side, 1)})
	}
	for {
		side := 0
		if len(frontier[1]) < len(frontier[0]) {
			side = 1
		}
		var next []uint32
		for _, u := range frontier[side] {
			for _, v := range s.scan([]uint32{u}, 0, rank-1) {
				if _, seen := cameFrom[side][v]; seen {
					continue
				}
				cameFrom[side][v], next = u, append(next, v)
				if _, met := cameFrom[1-side][v]; !met {
					continue
				}
				step(1, ends[0], ends[1])
				for side, end := range ends {
					for at := v; at != end; at = cameFrom[side][at] {
						step(side, cameFrom[side][at], at)
					}
				}
				return collect(c.K, loop)
			}
		}
		frontier[side] = next
	}
}
