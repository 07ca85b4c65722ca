package raster

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
)

// A niftiVersion says where a header keeps its fields, and their types.
type niftiVersion struct {
	size, magic, datatype, dim, offset, slope int
	dimType, offsetType, slopeType            string
}

var niftiVersions = [...]niftiVersion{
	{size: 348, magic: 344, datatype: 70, dim: 40, offset: 108, slope: 112, dimType: "i2", offsetType: "f4", slopeType: "f4"},
	{size: 540, magic: 4, datatype: 12, dim: 16, offset: 168, slope: 176, dimType: "i8", offsetType: "i8", slopeType: "f8"},
}

// niftiHeader finds the version and the byte order by the first field, the header's size.
func niftiHeader(data []byte) (niftiVersion, binary.ByteOrder) {
	for _, v := range niftiVersions {
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			if len(data) >= v.size && int(order.Uint32(data)) == v.size {
				return v, order
			}
		}
	}
	return niftiVersion{}, nil
}

// IsNIfTI reports whether data starts like NIfTI-1, NIfTI-2 or their forerunner, Analyze.
func IsNIfTI(data []byte) bool {
	_, order := niftiHeader(data)
	return order != nil
}

// NIfTI returns the stack in a .nii file, scaled as its header says. Its axes
// are i, j and k, as in nibabel; a fourth is time, and a fifth is channels.
func NIfTI(data []byte) (Stack, error) {
	v, order := niftiHeader(data)
	if string(data[v.magic:][:2]) != "n+" {
		return Stack{}, errors.New("it is the header of an Analyze or NIfTI pair; save the image as one .nii file")
	}
	get := func(kind string, at, index int) float64 {
		width, decode := DecoderOf(kind, order)
		return decode(data[at+index*width:])
	}
	datatype := int(get("i2", v.datatype, 0))
	width, decode := DecoderOf(map[int]string{2: "u1", 4: "i2", 8: "i4", 16: "f4", 64: "f8", 256: "i1", 512: "u2", 768: "u4", 1024: "i8", 1280: "u8"}[datatype], order)
	if decode == nil {
		return Stack{}, fmt.Errorf("its voxels have the NIfTI type %d, not one of real numbers; save one channel as floats", datatype)
	}
	axes, offset, dim := get(v.dimType, v.dim, 0), get(v.offsetType, v.offset, 0), []int{1, 1, 1, 1, 1, 1, 1}
	for i := 0; i < len(dim) && float64(i) < axes; i++ {
		dim[i] = int(min(get(v.dimType, v.dim, i+1), 1<<56))
	}
	if axes < 1 || axes > 7 || slices.Min(dim) < 1 || !(offset >= float64(v.size) && offset <= float64(len(data))) {
		return Stack{}, errors.New("the NIfTI header is cut off or damaged; copy or save the file again")
	}
	body := data[int(offset):]
	if _, err := size(dim[:int(axes)], int64(len(body)/width), 0, 1); err != nil {
		return Stack{}, err
	}
	s := Stack{Shape: dim[:3], Frames: dim[3], Channels: dim[4] * dim[5] * dim[6]}
	for len(s.Shape) > 1 && s.Shape[len(s.Shape)-1] == 1 {
		s.Shape = s.Shape[:len(s.Shape)-1]
	}
	slope, intercept := get(v.slopeType, v.slope, 0), get(v.slopeType, v.slope, 1)
	if slope == 0 || math.IsNaN(slope+intercept) || math.IsInf(slope+intercept, 0) {
		slope, intercept = 1, 0
	} else if slope != 1 || intercept != 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("scaled its voxels by %v and added %v, as its header says", slope, intercept))
	}
	for at := 0; (datatype == 16 || datatype == 64) && at+width <= len(body); at += width {
		if math.IsNaN(decode(body[at:])) {
			s.Notes = append(s.Notes, "masked the voxels that are NaN")
			break
		}
	}
	shape, volume := s.Shape, dim[0]*dim[1]*dim[2]
	s.read = func(frame, channel, first int, out []float64) error {
		voxels := body[(channel*dim[3]+frame)*volume*width:]
		for i := range out {
			if out[i] = float64(slope*decode(voxels[columnMajor(first+i, shape)*width:])) + intercept; math.IsNaN(out[i]) {
				out[i] = math.Inf(1)
			}
		}
		return nil
	}
	return s, nil
}
