package raster

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/barmap/barmap/internal/memory"
)

// The tags of TIFF 6.0 that are read here, and the sizes of its structures.
const (
	tagSubfileType = 254
	tagTileWidth   = 322
	tagTileLength  = 323

	tiffHeaderSize = 8
	tiffEntrySize  = 12
)

var errTIFFPages = errors.New("the TIFF file's list of pages is cut off or damaged; copy or save it again")

// tiffPages returns, for each page of a TIFF file, a view of the file whose
// header points at that page, since the decoder reads only the first. It
// leaves out thumbnails.
func tiffPages(data []byte, maxMemory int64) ([]*io.SectionReader, error) {
	if len(data) < tiffHeaderSize {
		return nil, errTIFFPages
	}
	var order binary.ByteOrder = binary.LittleEndian
	if data[0] == 'M' {
		order = binary.BigEndian
	}
	var pages []*io.SectionReader
	size, seen := int64(len(data)), int64(0)
	for pointer := data[4:tiffHeaderSize]; order.Uint32(pointer) != 0; {
		at := int64(order.Uint32(pointer))
		if at+2 > size {
			return nil, errTIFFPages
		}
		end := at + 2 + tiffEntrySize*int64(order.Uint16(data[at:]))
		// Directories do not overlap, so more of them than the file holds are a cycle.
		if seen += end + 4 - at; end+4 > size || seen > size {
			return nil, errTIFFPages
		}
		entries := data[at+2 : end]
		tile := min(tiffTag(entries, order, tagTileWidth), 1<<30) * min(tiffTag(entries, order, tagTileLength), 1<<30)
		if err := memory.Check(tile, 32, maxMemory, "pixels in a tile"); err != nil {
			return nil, fmt.Errorf("its header is not credible: %w", err)
		}
		if thumbnail := tiffTag(entries, order, tagSubfileType)&1 != 0; !thumbnail || len(pages) == 0 {
			pages = append(pages, io.NewSectionReader(tiffPage{data, pointer}, 0, size))
		}
		pointer = data[end : end+4]
	}
	if len(pages) == 0 {
		return nil, errTIFFPages
	}
	return pages, nil
}

// tiffTag returns the single number that a tag holds, or 0.
func tiffTag(entries []byte, order binary.ByteOrder, tag uint16) int64 {
	const short = 3
	for ; len(entries) > 0; entries = entries[tiffEntrySize:] {
		switch {
		case order.Uint16(entries) != tag:
		case order.Uint16(entries[2:]) == short:
			return int64(order.Uint16(entries[8:]))
		default:
			return int64(order.Uint32(entries[8:]))
		}
	}
	return 0
}

// A tiffPage is a file with another pointer to its first directory.
type tiffPage struct{ data, pointer []byte }

func (p tiffPage) ReadAt(b []byte, offset int64) (int, error) {
	n, err := bytes.NewReader(p.data).ReadAt(b, offset)
	for at := max(offset, 4); at < min(offset+int64(n), tiffHeaderSize); at++ {
		b[at-offset] = p.pointer[at-4]
	}
	return n, err
}
