package field

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A Residue is an element of Z/p, from 0 to p-1. Larger values stand for
// their remainders.
type Residue uint16

// Prime is the field Z/p, a Field[Residue]. The zero value is Z/2.
type Prime struct {
	aboveTwo uint16
}

// Z2 is the field with two elements.
var Z2 Prime

// Mod returns Z/p, for a prime p below 2^16.
func Mod(p int) (Prime, error) {
	if p < 2 || p > math.MaxUint16 {
		return Prime{}, fmt.Errorf("modulus %d is out of range; use a prime from 2 to 65521", p)
	}
	for d := 2; d*d <= p; d++ {
		if p%d == 0 {
			return Prime{}, fmt.Errorf("modulus %d is not prime (it is %d × %d); use a prime such as 2, 3 or 5", p, d, p/d)
		}
	}
	return Prime{uint16(p - 2)}, nil
}

func (k Prime) reduce(x uint32) Residue { return Residue(x % (uint32(k.aboveTwo) + 2)) }

// Characteristic returns p.
func (k Prime) Characteristic() int { return int(k.aboveTwo) + 2 }

// Zero returns 0.
func (Prime) Zero() Residue { return 0 }

// One returns 1.
func (Prime) One() Residue { return 1 }

// FromInt returns n modulo p.
func (k Prime) FromInt(n int) Residue {
	p := k.Characteristic()
	return Residue((n%p + p) % p)
}

// Add returns a+b.
func (k Prime) Add(a, b Residue) Residue { return k.reduce(uint32(a) + uint32(b)) }

// Neg returns -a.
func (k Prime) Neg(a Residue) Residue { return k.reduce(uint32(a) * (uint32(k.aboveTwo) + 1)) }

// Mul returns ab.
func (k Prime) Mul(a, b Residue) Residue { return k.reduce(uint32(a) * uint32(b)) }

// Inv returns 1/a, by Euclid's algorithm, or zero if a is zero.
func (k Prime) Inv(a Residue) Residue {
	r, nextR := int32(k.Characteristic()), int32(k.reduce(uint32(a)))
	x, nextX := int32(0), int32(1)
	for nextR != 0 {
		q := r / nextR
		r, nextR = nextR, r-q*nextR
		x, nextX = nextX, x-q*nextX
	}
	return k.FromInt(int(x))
}

// IsZero reports whether a is zero.
func (k Prime) IsZero(a Residue) bool { return k.reduce(uint32(a)) == 0 }

// Equal reports whether a and b are the same element.
func (k Prime) Equal(a, b Residue) bool { return k.reduce(uint32(a)) == k.reduce(uint32(b)) }

// Format writes a as an integer from 0 to p-1.
func (k Prime) Format(a Residue) string { return strconv.Itoa(int(k.reduce(uint32(a)))) }

// Parse reads an integer of any size and sign, modulo p.
func (k Prime) Parse(s string) (Residue, error) {
	s = strings.TrimSpace(s)
	if n, err := strconv.Atoi(s); err == nil {
		return k.FromInt(n), nil
	}
	n, ok := new(big.Int).SetString(s, 10)
	if !ok {
		return 0, fmt.Errorf("%q is not an element of %v; write an integer", s, k)
	}
	return Residue(n.Mod(n, big.NewInt(int64(k.Characteristic()))).Int64()), nil
}

// String returns a name such as "Z/3".
func (k Prime) String() string { return "Z/" + strconv.Itoa(k.Characteristic()) }

// GobEncode implements gob.GobEncoder.
func (k Prime) GobEncode() ([]byte, error) {
	return binary.LittleEndian.AppendUint16(nil, uint16(k.Characteristic())), nil
}

// GobDecode implements gob.GobDecoder.
func (k *Prime) GobDecode(data []byte) (err error) {
	if len(data) != 2 {
		return errors.New("the stored field is damaged")
	}
	*k, err = Mod(int(binary.LittleEndian.Uint16(data)))
	return err
}
