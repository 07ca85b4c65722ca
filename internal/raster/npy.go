package raster

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

const npyMagic = "\x93NUMPY"

// IsNumPy reports whether data starts like a .npy file.
func IsNumPy(data []byte) bool { return bytes.HasPrefix(data, []byte(npyMagic)) }

var errNumPyHeader = errors.New("the NumPy header is cut off or damaged; save the array again with numpy.save")

// NumPy decodes a .npy file of real numbers or truth values, of any width,
// byte order and layout. The format is that of the module numpy.lib.format.
func NumPy(data []byte, maxMemory int64) (Array, error) {
	header, body, ok := splitNumPy(data)
	if !ok {
		return Array{}, errNumPyHeader
	}
	shape, ok := parseShape(entry(header, "shape"))
	order := entry(header, "fortran_order")
	fortran := strings.HasPrefix(order, "True")
	if !ok || !fortran && !strings.HasPrefix(order, "False") {
		return Array{}, errNumPyHeader
	}
	width, decode, err := parseType(entry(header, "descr"))
	if err != nil {
		return Array{}, err
	}
	count, err := size(shape, int64(len(body)/width), 8, maxMemory-int64(len(data)))
	if err != nil {
		return Array{}, err
	}
	a := Array{Shape: shape, Values: make([]float64, count)}
	for i := range a.Values {
		at := i
		if fortran {
			at = columnMajor(i, shape)
		}
		a.Values[i] = decode(body[at*width:])
	}
	return a, nil
}

// columnMajor returns where Fortran's order keeps the value that is at index
// in row-major order.
func columnMajor(index int, shape []int) (at int) {
	for _, n := range slices.Backward(shape) {
		at, index = at*n+index%n, index/n
	}
	return at
}

func splitNumPy(data []byte) (header string, body []byte, ok bool) {
	if !IsNumPy(data) || len(data) < 12 {
		return "", nil, false
	}
	length, rest := uint64(binary.LittleEndian.Uint16(data[8:])), data[10:]
	if version := data[len(npyMagic)]; version > 1 {
		length, rest = uint64(binary.LittleEndian.Uint32(data[8:])), data[12:]
	}
	if length > uint64(len(rest)) {
		return "", nil, false
	}
	return strings.ReplaceAll(string(rest[:length]), `"`, "'"), rest[length:], true
}

// entry returns the text that follows a key of the header, a Python dictionary.
func entry(header, key string) string {
	_, rest, _ := strings.Cut(header, "'"+key+"'")
	return strings.TrimLeft(rest, " :")
}

func parseShape(text string) (shape []int, ok bool) {
	const mostAxes = 64 // as in NumPy
	text, opened := strings.CutPrefix(text, "(")
	text, _, closed := strings.Cut(text, ")")
	for field := range strings.FieldsSeq(strings.ReplaceAll(text, ",", " ")) {
		n, err := strconv.Atoi(strings.TrimSuffix(field, "L"))
		if err != nil || n < 0 || len(shape) == mostAxes {
			return nil, false
		}
		shape = append(shape, n)
	}
	return shape, opened && closed
}

// parseType returns the width and the decoder of a type such as '<f8'.
func parseType(text string) (width int, decode func([]byte) float64, err error) {
	name, _, _ := strings.Cut(strings.TrimPrefix(text, "'"), "'")
	var order binary.ByteOrder = binary.LittleEndian
	if strings.HasPrefix(name, ">") {
		order = binary.BigEndian
	}
	switch strings.TrimLeft(name, "<>|=") {
	case "b1", "u1":
		return 1, func(b []byte) float64 { return float64(b[0]) }, nil
	case "i1":
		return 1, func(b []byte) float64 { return float64(int8(b[0])) }, nil
	case "u2":
		return 2, func(b []byte) float64 { return float64(order.Uint16(b)) }, nil
	case "i2":
		return 2, func(b []byte) float64 { return float64(int16(order.Uint16(b))) }, nil
	case "f2":
		return 2, func(b []byte) float64 { return Half(order.Uint16(b)) }, nil
	case "u4":
		return 4, func(b []byte) float64 { return float64(order.Uint32(b)) }, nil
	case "i4":
		return 4, func(b []byte) float64 { return float64(int32(order.Uint32(b))) }, nil
	case "f4":
		return 4, func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }, nil
	case "u8":
		return 8, func(b []byte) float64 { return float64(order.Uint64(b)) }, nil
	case "i8":
		return 8, func(b []byte) float64 { return float64(int64(order.Uint64(b))) }, nil
	case "f8":
		return 8, func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }, nil
	}
	if strings.HasPrefix(text, "[") {
		name = "records"
	}
	return 0, nil, fmt.Errorf("the array's type is %.20q, not one of real numbers; save array.astype(float) instead", name)
}

// Half returns the value of an IEEE 754 number of 16 bits.
func Half(bits uint16) float64 {
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	var value float64
	switch {
	case exponent == 0:
		value = math.Ldexp(fraction, -24)
	case exponent < 31:
		value = math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		value = math.Inf(1)
	default:
		return math.NaN()
	}
	if bits>>15 == 1 {
		return -value
	}
	return value
}

// NumPyAxes returns the number of axes that the header of a .npy file claims.
func NumPyAxes(data []byte) int {
	header, _, _ := splitNumPy(data)
	shape, _ := parseShape(entry(header, "shape"))
	return len(shape)
}
