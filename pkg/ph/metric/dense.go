package metric

import (
	"errors"
	"fmt"
	"math"
)

// Dense is a full table of distances.
type Dense struct {
	Names
	// N is the number of points.
	N int
	// Lower holds the entries below the diagonal, row by row:
	// d(1,0), d(2,0), d(2,1), d(3,0), …
	Lower []float64
	// Asymmetry is the largest difference that [NewDense] found between an
	// entry and its mirror image.
	Asymmetry float64
}

// tolerance is the asymmetry that is put down to rounding, as a fraction of
// the largest entry. Printed matrices often differ in their last digit.
const tolerance = 1e-3

// NewDense returns the space of a square distance matrix. It refuses a NaN, a
// negative entry, a diagonal that is not zero, and an asymmetry of more than
// a thousandth of the largest finite entry. Below that, the lower triangle counts.
func NewDense(rows [][]float64) (*Dense, error) {
	n := len(rows)
	var largest float64
	for i, row := range rows {
		if len(row) != n {
			return nil, fmt.Errorf("row %d (from 0) has %d entries, but a distance matrix of %d rows needs %d", i, len(row), n, n)
		}
		if row[i] != 0 && !math.IsNaN(row[i]) {
			return nil, fmt.Errorf("row %d, column %d (from 0) is %v, but a point is at distance 0 from itself; "+
				"if these are correlations or similarities, convert them, as with 1-r", i, i, row[i])
		}
		for j, d := range row {
			if !(d >= 0) {
				return nil, checkDistance(i, j, d)
			}
			if d > largest && !math.IsInf(d, 1) {
				largest = d
			}
		}
	}
	m := &Dense{N: n, Lower: make([]float64, 0, n*(n-1)/2)}
	for i, row := range rows {
		for j, d := range row[:i] {
			if mirror := rows[j][i]; d != mirror {
				m.Asymmetry = max(m.Asymmetry, math.Abs(d-mirror))
				if m.Asymmetry > tolerance*largest {
					return nil, fmt.Errorf("row %d, column %d (from 0) is %v, but row %d, column %d is %v; a distance matrix must be symmetric",
						i, j, d, j, i, mirror)
				}
			}
		}
		m.Lower = append(m.Lower, row[:i]...)
	}
	return m, nil
}

// NewLower returns the space whose [Dense.Lower] is the given slice, which it keeps.
func NewLower(lower []float64) (*Dense, error) {
	m := &Dense{N: int(math.Round(1+math.Sqrt(1+8*float64(len(lower)))) / 2), Lower: lower}
	if m.N*(m.N-1)/2 != len(lower) {
		return nil, fmt.Errorf("%d distances are no triangle of a matrix: %d points have %d, and %d points have %d",
			len(lower), m.N, m.N*(m.N-1)/2, m.N+1, m.N*(m.N+1)/2)
	}
	if err := m.Check(); err != nil {
		return nil, err
	}
	return m, nil
}

// Len returns the number of points.
func (m *Dense) Len() int { return m.N }

// Distance returns the distance between points i and j.
func (m *Dense) Distance(i, j int) float64 {
	if i == j {
		return 0
	}
	i, j = max(i, j), min(i, j)
	return m.Lower[i*(i-1)/2+j]
}

// Check reports the first entry that is no distance.
func (m *Dense) Check() error {
	if m == nil {
		return errors.New("the distances are nil")
	}
	if m.N < 0 || m.N > len(m.Lower)+1 || len(m.Lower) != m.N*(m.N-1)/2 {
		return fmt.Errorf("%d distances do not fit %d points", len(m.Lower), m.N)
	}
	for i := range m.N {
		for j, d := range m.Lower[i*(i-1)/2:][:i] {
			if !(d >= 0) {
				return checkDistance(i, j, d)
			}
		}
	}
	return nil
}

func (m *Dense) String() string { return fmt.Sprintf("distances between %d points", m.N) }
