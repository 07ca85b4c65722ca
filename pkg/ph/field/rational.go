package field

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A Rat is an immutable rational number of any size. The zero value is 0.
// Compare two with Q.Equal.
type Rat struct {
	// A fraction whose terms fit 31 bits is held in lowest terms in num and
	// denLess1, and costs no allocation. Any other is held in large.
	num, denLess1 int32
	large         *big.Rat
}

// NewRat returns a copy of x as a Rat. A nil x is zero.
func NewRat(x *big.Rat) Rat {
	if x == nil {
		return Rat{}
	}
	return adopt(new(big.Rat).Set(x))
}

// adopt returns x as a Rat, which may keep x.
func adopt(x *big.Rat) Rat {
	if x.Num().BitLen() < 32 && x.Denom().BitLen() < 32 {
		return Rat{num: int32(x.Num().Int64()), denLess1: int32(x.Denom().Int64() - 1)}
	}
	return Rat{large: x}
}

// fraction returns num/den, for a positive den.
func fraction(num, den int64) Rat {
	if den != 1 {
		gcd, rest := den, num%den
		for rest != 0 {
			gcd, rest = rest, gcd%rest
		}
		gcd = max(gcd, -gcd)
		num, den = num/gcd, den/gcd
	}
	if num < -math.MaxInt32 || num > math.MaxInt32 || den > math.MaxInt32 {
		return Rat{large: big.NewRat(num, den)}
	}
	return Rat{num: int32(num), denLess1: int32(den - 1)}
}

func (a Rat) den() int64 { return int64(a.denLess1) + 1 }

// view returns a as a big.Rat that must not be changed.
func (a Rat) view() *big.Rat {
	if a.large != nil {
		return a.large
	}
	return big.NewRat(int64(a.num), a.den())
}

// Big returns a as a new big.Rat.
func (a Rat) Big() *big.Rat { return new(big.Rat).Set(a.view()) }

// String returns a in lowest terms: "3", "-1/2".
func (a Rat) String() string {
	if a.large == nil && a.denLess1 == 0 {
		return strconv.Itoa(int(a.num))
	}
	return a.view().RatString()
}

// GobEncode implements gob.GobEncoder.
func (a Rat) GobEncode() ([]byte, error) { return []byte(a.String()), nil }

// GobDecode implements gob.GobDecoder.
func (a *Rat) GobDecode(data []byte) (err error) {
	*a, err = Q.Parse(string(data))
	return err
}

// Rationals is the field Q, a Field[Rat]. It never rounds or overflows.
type Rationals struct{}

// Q is the field of rational numbers.
var Q Rationals

// Characteristic returns 0.
func (Rationals) Characteristic() int { return 0 }

// Zero returns 0.
func (Rationals) Zero() Rat { return Rat{} }

// One returns 1.
func (Rationals) One() Rat { return Rat{num: 1} }

// FromInt returns n.
func (Rationals) FromInt(n int) Rat { return fraction(int64(n), 1) }

// Add returns a+b.
func (Rationals) Add(a, b Rat) Rat {
	if a.large == nil && b.large == nil {
		return fraction(int64(a.num)*b.den()+int64(b.num)*a.den(), a.den()*b.den())
	}
	return adopt(new(big.Rat).Add(a.view(), b.view()))
}

// Neg returns -a.
func (Rationals) Neg(a Rat) Rat {
	if a.large == nil {
		return Rat{num: -a.num, denLess1: a.denLess1}
	}
	return Rat{large: new(big.Rat).Neg(a.large)}
}

// Mul returns ab.
func (Rationals) Mul(a, b Rat) Rat {
	if a.large == nil && b.large == nil {
		return fraction(int64(a.num)*int64(b.num), a.den()*b.den())
	}
	return adopt(new(big.Rat).Mul(a.view(), b.view()))
}

// Inv returns 1/a, or zero if a is zero.
func (Rationals) Inv(a Rat) Rat {
	switch {
	case a.large != nil:
		return Rat{large: new(big.Rat).Inv(a.large)}
	case a.num > 0:
		return fraction(a.den(), int64(a.num))
	case a.num < 0:
		return fraction(-a.den(), -int64(a.num))
	}
	return Rat{}
}

// IsZero reports whether a is zero.
func (Rationals) IsZero(a Rat) bool { return a == Rat{} }

// Equal reports whether a and b are the same number.
func (Rationals) Equal(a, b Rat) bool {
	return a == b || a.large != nil && b.large != nil && a.large.Cmp(b.large) == 0
}

// Format writes a in lowest terms.
func (Rationals) Format(a Rat) string { return a.String() }

// Parse reads an integer, a fraction such as "-2/3" or a decimal such as
// "0.25", in base ten.
func (Rationals) Parse(s string) (Rat, error) {
	top, bottom, isFraction := strings.Cut(strings.TrimSpace(s), "/")
	if !isFraction {
		whole, decimals, _ := strings.Cut(top, ".")
		top, bottom = whole+decimals, "1"+strings.Repeat("0", len(decimals))
	}
	num, numOK := new(big.Int).SetString(top, 10)
	den, denOK := new(big.Int).SetString(bottom, 10)
	if !numOK || !denOK || den.Sign() == 0 || strings.Contains(s, ".-") || strings.Contains(s, ".+") {
		return Rat{}, fmt.Errorf("%q is not a rational number; write it like 3, -2/3 or 0.25", s)
	}
	return adopt(new(big.Rat).SetFrac(num, den)), nil
}

// String returns "Q".
func (Rationals) String() string { return "Q" }

// GobEncode implements gob.GobEncoder.
func (Rationals) GobEncode() ([]byte, error) { return []byte("Q"), nil }

// GobDecode implements gob.GobDecoder.
func (*Rationals) GobDecode([]byte) error { return nil }
