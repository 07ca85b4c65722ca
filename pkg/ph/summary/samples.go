package summary

import "fmt"

// spaced returns n ≥ 2 evenly spaced values, the same as NumPy's linspace.
func spaced(first, last float64, n int) []float64 {
	values := make([]float64, n)
	step := (last - first) / float64(n-1)
	for i := range values {
		values[i] = first + float64(float64(i)*step)
	}
	values[n-1] = last
	return values
}

func zeros(rows, columns int) [][]float64 {
	values := make([][]float64, rows)
	for i := range values {
		values[i] = make([]float64, columns)
	}
	return values
}

// peak returns the greatest of values that are not negative.
func peak(rows ...[]float64) float64 {
	greatest := 0.0
	for _, row := range rows {
		for _, x := range row {
			greatest = max(greatest, x)
		}
	}
	return greatest
}

// describe says where an axis is sampled.
func describe(axis []float64, plural string) string {
	if len(axis) == 0 {
		return "no " + plural
	}
	return fmt.Sprintf("%d %s from %.6g to %.6g", len(axis), plural, axis[0], axis[len(axis)-1])
}
