// Package field provides the coefficients of persistence modules: the
// integers modulo a prime below 2^16, and the rationals. All arithmetic is
// exact.
package field

import "fmt"

// A Field does arithmetic on elements of type E. Elements are values: no
// operation changes its arguments. Two fields with the same element type and
// the same characteristic are the same field.
type Field[E any] interface {
	Zero() E
	One() E
	// FromInt returns the sum of n ones.
	FromInt(n int) E
	Add(a, b E) E
	Neg(a E) E
	Mul(a, b E) E
	// Inv returns 1/a. Zero has no inverse, and gives zero.
	Inv(a E) E
	IsZero(a E) bool
	Equal(a, b E) bool
	// Format writes a so that Parse reads it back exactly.
	Format(a E) string
	Parse(s string) (E, error)
	// Characteristic is p for Z/p and 0 for Q.
	Characteristic() int
	// String names the field: "Z/2", "Q".
	String() string
}

// Of returns the field of this package that has elements of type E and the
// given characteristic. It rebuilds a field from its stored form.
func Of[E any](characteristic int) (Field[E], error) {
	var k any = Q
	if characteristic != 0 {
		p, err := Mod(characteristic)
		if err != nil {
			return nil, err
		}
		k = p
	}
	if k, ok := k.(Field[E]); ok {
		return k, nil
	}
	return nil, fmt.Errorf("the elements of %v are not of type %T", k, *new(E))
}
