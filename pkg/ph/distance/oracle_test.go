package distance_test

import (
	"math"
	"math/big"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
)

// eachMatching calls visit with every matching of n bars with m bars.
func eachMatching(n, m int, visit func([]ph.Pair)) {
	var extend func(i int, used uint, pairs []ph.Pair)
	extend = func(i int, used uint, pairs []ph.Pair) {
		if i == n {
			visit(pairs)
			return
		}
		extend(i+1, used, pairs)
		for j := range m {
			if used>>j&1 == 0 {
				extend(i+1, used|1<<j, append(pairs, ph.Pair{A: i, B: j}))
			}
		}
	}
	extend(0, 0, nil)
}

// matchable reports whether an ε-matching exists. It asks the checker about
// every pair and bar, and completes the graph with a stand-in for each bar.
func matchable(a, b ph.Barcode, epsilon float64) bool {
	passes := func(a, b ph.Barcode, pairs ...ph.Pair) bool {
		return ph.Matching{A: a, B: b, Pairs: pairs, Epsilon: epsilon}.Check() == nil
	}
	allowed := completed(a, b, func(x, y ph.Bar) bool { return passes(ph.Barcode{x}, ph.Barcode{y}, ph.Pair{}) },
		func(x ph.Bar) bool { return passes(ph.Barcode{x}, nil) }, true)
	return hasPerfectMatching(allowed)
}

// completed returns the square matrix of an assignment problem in which each
// side has a copy of the diagonal for each bar of the other.
func completed[T any](a, b ph.Barcode, pair func(x, y ph.Bar) T, lone func(ph.Bar) T, free T) [][]T {
	matrix := make([][]T, len(a)+len(b))
	last := slices.Repeat([]T{free}, len(matrix))
	for j, y := range b {
		last[j] = lone(y)
	}
	for i := range matrix {
		matrix[i] = last
		if i < len(a) {
			matrix[i] = slices.Repeat([]T{lone(a[i])}, len(matrix))
			for j, y := range b {
				matrix[i][j] = pair(a[i], y)
			}
		}
	}
	return matrix
}

// hasPerfectMatching is Kuhn's search for augmenting paths.
func hasPerfectMatching(allowed [][]bool) bool {
	owner := slices.Repeat([]int{-1}, len(allowed))
	var augment func(i int, seen []bool) bool
	augment = func(i int, seen []bool) bool {
		for j, ok := range allowed[i] {
			if ok && !seen[j] {
				if seen[j] = true; owner[j] < 0 || augment(owner[j], seen) {
					owner[j] = i
					return true
				}
			}
		}
		return false
	}
	for i := range allowed {
		if !augment(i, make([]bool, len(allowed))) {
			return false
		}
	}
	return true
}

// cheapestAssignment is the Hungarian method on a dense matrix.
func cheapestAssignment(cost [][]float64) float64 {
	n := len(cost)
	u, v, owner := make([]float64, n), make([]float64, n+1), slices.Repeat([]int{-1}, n+1)
	for row := range n {
		slack, via, seen := slices.Repeat([]float64{inf}, n), make([]int, n), make([]bool, n+1)
		at := n
		for owner[n] = row; owner[at] >= 0; {
			seen[at] = true
			i, nearest := owner[at], -1
			for j := range n {
				if seen[j] {
					continue
				}
				if r := cost[i][j] - u[i] - v[j]; r < slack[j] {
					slack[j], via[j] = r, at
				}
				if nearest < 0 || slack[j] < slack[nearest] {
					nearest = j
				}
			}
			step := slack[nearest]
			for j := range n + 1 {
				if seen[j] {
					u[owner[j]] += step
					v[j] -= step
				} else {
					slack[j] -= step
				}
			}
			at = nearest
		}
		for ; at != n; at = via[at] {
			owner[at] = owner[via[at]]
		}
	}
	total := 0.0
	for j, i := range owner[:n] {
		total += cost[i][j]
	}
	return total
}

// A ground is a norm, computed straight from its definition.
type ground float64

func (p ground) length(dx, dy float64) float64 {
	if longer := max(dx, dy); float64(p) == inf || longer == 0 || longer == inf {
		return longer
	}
	return math.Pow(math.Pow(dx, float64(p))+math.Pow(dy, float64(p)), 1/float64(p))
}

func (p ground) pair(x, y ph.Bar) float64 {
	apart := func(c, d ph.Cut) float64 {
		if c.Value() == d.Value() {
			return 0
		}
		return math.Abs(c.Value() - d.Value())
	}
	return p.length(apart(x.Birth, y.Birth), apart(x.Death, y.Death))
}

func (p ground) lone(x ph.Bar) float64 { return p.length(x.Length()/2, x.Length()/2) }

// price returns (Σ move^order)^(1/order) for a matching.
func price(m ph.Matching, order, norm float64) float64 {
	var lengths []float64
	for _, p := range m.Pairs {
		lengths = append(lengths, ground(norm).pair(m.A[p.A], m.B[p.B]))
	}
	restA, restB := m.Unmatched()
	for _, i := range restA {
		lengths = append(lengths, ground(norm).lone(m.A[i]))
	}
	for _, j := range restB {
		lengths = append(lengths, ground(norm).lone(m.B[j]))
	}
	longest, sum := slices.Max(append(lengths, 0)), 0.0
	if order == inf || longest == 0 || longest == inf {
		return longest
	}
	for _, length := range lengths {
		sum += math.Pow(length/longest, order)
	}
	return longest * math.Pow(sum, 1/order)
}

func bruteForce(a, b ph.Barcode, order, norm float64) float64 {
	least := inf
	eachMatching(len(a), len(b), func(pairs []ph.Pair) {
		least = min(least, price(ph.Matching{A: a, B: b, Pairs: pairs}, order, norm))
	})
	return least
}

func position(c ph.Cut) *big.Rat {
	sum := new(big.Rat).SetFloat64(c.Value())
	for _, term := range c.Remainder() {
		sum.Add(sum, new(big.Rat).SetFloat64(term))
	}
	return sum
}

// exactBottleneck tries every matching of finite bars, in rational arithmetic.
// It also reports whether some matching satisfies the definition at the infimum.
func exactBottleneck(a, b ph.Barcode) (least *big.Rat, attained bool) {
	eachMatching(len(a), len(b), func(pairs []ph.Pair) {
		worst, works := new(big.Rat), true
		// need raises worst so that hi ≤ lo + times·ε.
		need := func(lo, hi ph.Cut, times int64) {
			d := position(hi)
			d.Sub(d, position(lo)).Quo(d, big.NewRat(times, 1))
			equalWorks := lo.IsAfter() || !hi.IsAfter()
			if order := d.Cmp(worst); order >= 0 {
				worst, works = d, equalWorks && (works || order > 0)
			}
		}
		for _, p := range pairs {
			x, y := a[p.A], b[p.B]
			for _, ends := range [][2]ph.Cut{{x.Birth, y.Birth}, {y.Birth, x.Birth}, {x.Death, y.Death}, {y.Death, x.Death}} {
				need(ends[0], ends[1], 1)
			}
		}
		restA, restB := ph.Matching{A: a, B: b, Pairs: pairs}.Unmatched()
		for _, i := range restA {
			need(a[i].Birth, a[i].Death, 2)
		}
		for _, j := range restB {
			need(b[j].Birth, b[j].Death, 2)
		}
		if least == nil || worst.Cmp(least) < 0 || worst.Cmp(least) == 0 && works {
			least, attained = worst, works
		}
	})
	return least, attained
}
