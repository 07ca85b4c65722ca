package partner

import (
	"context"
	"math"

	"github.com/barmap/barmap/internal/queue"
	"github.com/barmap/barmap/internal/resource/memory"
)

// A matcher is the Hungarian method on a sparse graph, by shortest augmenting paths (Jonker and Volgenant).
// Rows are the bars of A, and columns those of B.
//
// It keeps a profit for each row that has been added, and a price for each column. None is negative, and those of
// the unmatched are 0. Profit and price add up to at least the weight of each edge, and to just that in the matching.
// So their total is the weight of this matching, and a bound on that of every other.
type matcher struct {
	edges         []candidate
	start         []int32 // by row
	profit, price []float64
	chosen        []int32 // by row: its edge, or None
	holder        []int32 // by column: its row, or None

	distance []float64 // by column, in the search under way
	via      []int32   // by column: the edge that reaches it, or None
	reached  []int32
	queue    queue.Queue
}

// heaviestMatching returns the edge of each row, or None. The edges are in the order of their rows.
func heaviestMatching(ctx context.Context, edges []candidate, rows, columns int) ([]int32, error) {
	m := matcher{
		edges: edges, start: make([]int32, rows+1), profit: make([]float64, rows), price: make([]float64, columns),
		chosen: memory.Filled[int32](rows, None), holder: memory.Filled[int32](columns, None), distance: make([]float64, columns), via: memory.Filled[int32](columns, None),
	}
	for _, e := range edges {
		m.start[e.bars[0]+1]++
	}
	for row := range int32(rows) {
		if m.start[row+1] += m.start[row]; row%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		m.add(row)
	}
	return m.chosen, nil
}

// add finds the cheapest way to make room for a row: a path of swaps that ends at a free column, or at a row that gives up.
func (m *matcher) add(row int32) {
	best := int32(None)
	for at := m.start[row]; at < m.start[row+1]; at++ {
		if gain := m.edges[at].weight - m.price[m.edges[at].bars[1]]; gain > m.profit[row] {
			m.profit[row], best = gain, at
		}
	}
	if best == None {
		return
	}
	if column := m.edges[best].bars[1]; m.holder[column] == None {
		m.chosen[row], m.holder[column] = best, row
		return
	}
	last, cost := m.search(row)
	m.profit[row] -= cost
	for _, column := range m.reached {
		if rise := cost - m.distance[column]; rise > 0 && m.holder[column] != None {
			m.price[column] += rise
			m.profit[m.holder[column]] -= rise
		}
	}
	if last != None && m.holder[last] != None {
		m.chosen[m.holder[last]] = None
	}
	for last != None {
		edge := m.via[last]
		taker := m.edges[edge].bars[0]
		left := m.chosen[taker]
		if m.chosen[taker], m.holder[last], last = edge, taker, None; left != None {
			last = m.edges[left].bars[1]
		}
	}
	for _, column := range m.reached {
		m.via[column] = None
	}
}

// search is Dijkstra's. It returns the last column of the cheapest path, or None if the row itself gives up.
func (m *matcher) search(row int32) (last int32, cost float64) {
	m.reached, m.queue, last, cost = m.reached[:0], m.queue[:0], None, math.Inf(1)
	for next := (queue.Item{Value: None}); next.Key < cost; {
		if next.Key+m.profit[row] < cost {
			last, cost = next.Value, next.Key+m.profit[row]
		}
		for at := m.start[row]; at < m.start[row+1]; at++ {
			column := m.edges[at].bars[1]
			d := next.Key + max(0, m.profit[row]+m.price[column]-m.edges[at].weight)
			if m.edges[at].weight == 0 || d >= cost || m.via[column] != None && d >= m.distance[column] {
				continue
			}
			if m.via[column] == None {
				m.reached = append(m.reached, column)
			}
			if m.distance[column], m.via[column] = d, at; m.holder[column] == None {
				last, cost = column, d
			} else {
				m.queue.Push(d, column)
			}
		}
		for stale := true; stale; stale = next.Key > m.distance[next.Value] {
			if len(m.queue) == 0 {
				return last, cost
			}
			next = m.queue.Pop()
		}
		row = m.holder[next.Value]
	}
	return last, cost
}
