package viz

import "github.com/barmap/barmap/pkg/ph"

// edgesOf returns the edges of some simplices, each once.
func edgesOf(simplices []ph.Cell) [][2]int {
	var edges [][2]int
	seen := map[[2]int]bool{}
	for _, s := range simplices {
		for i, u := range s {
			for _, v := range s[i+1:] {
				if e := [2]int{u, v}; !seen[e] {
					seen[e], edges = true, append(edges, e)
				}
			}
		}
	}
	return edges
}

// walks strings edges together into walks that use each once. Those of a cycle
// mod 2 are closed: they end with their first vertex.
func walks[V comparable](edges [][2]V) [][]V {
	at := map[V][]int{}
	for i, e := range edges {
		at[e[0]], at[e[1]] = append(at[e[0]], i), append(at[e[1]], i)
	}
	used := make([]bool, len(edges))
	var all [][]V
	for i, e := range edges {
		if used[i] {
			continue
		}
		walk := []V{e[0]}
		for here := e[0]; len(at[here]) > 0; {
			next := at[here][0]
			if at[here] = at[here][1:]; used[next] {
				continue
			}
			if used[next] = true; edges[next][0] == here {
				here = edges[next][1]
			} else {
				here = edges[next][0]
			}
			walk = append(walk, here)
		}
		all = append(all, walk)
	}
	return all
}
