package dataset_test

import (
	"slices"
	"testing"

	"github.com/barmap/barmap/pkg/dataset"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/cubical"
)

func framesOf(movie *dataset.Movie) (frames []cubical.Image) {
	for i := range movie.Len() {
		frames = append(frames, ph.Must(movie.Frame(i)))
	}
	return frames
}

func TestFramesAreTheSlicesOfTheWholeImage(t *testing.T) {
	counting := make([]uint8, 3*6*7)
	for i := range counting {
		counting[i] = uint8(i)
	}
	for _, path := range []string{
		save(t, "rows.npy", npy("|u1", "False", "(3, 6, 7)", counting)),
		save(t, "columns.npy", npy("|u1", "True", "(3, 6, 7)", counting)),
		"testdata/files/truncate.tif", "testdata/written/volume-1.nii.gz",
	} {
		whole := ph.Must(dataset.Image(path))
		var want []cubical.Image
		for values := range slices.Chunk(whole.Values, len(whole.Values)/whole.Shape[0]) {
			want = append(want, cubical.Image{Shape: whole.Shape[1:], Values: values})
		}
		equal(t, framesOf(ph.Must(dataset.Frames(path))), want)
	}
}

func TestFramesInTimeAreTheParts(t *testing.T) {
	for _, name := range []string{"stack-imagej.tif.gz", "stack-nibabel.nii.gz", "stack-ome.tif"} {
		path, opts := "testdata/written/"+name, options{Channel: "1"}
		var want []cubical.Image
		for _, part := range ph.Must(dataset.Parts(path, opts)) {
			want = append(want, *part.Image)
		}
		movie := ph.Must(dataset.Frames(path, opts))
		equal(t, movie.Timed, true)
		equal(t, framesOf(movie), want)
	}
}

func TestFramesNeedMemoryForOneOnly(t *testing.T) {
	path, small := save(t, "a.npy", npy("|u1", "False", "(100, 100, 100)", make([]uint8, 1e6))), options{MaxMemory: 4 << 20}
	if _, err := dataset.Image(path, small); err == nil {
		t.Fatal("the whole volume fits, so this shows nothing")
	}
	movie := ph.Must(dataset.Frames(path, small))
	equal(t, ph.Must(movie.Frame(99)).Shape, []int{100, 100})
	_, err := movie.Frame(100)
	mentions(t, err.Error(), "no frame 100")
}

func TestFramesLeaveOtherFilesAlone(t *testing.T) {
	for _, content := range []string{
		"1 2\n3 4\n", npy("|u1", "False", "(5, 5)", make([]uint8, 25)),
		npy("|u1", "False", "(5, 5, 3)", make([]uint8, 75)), npy("|u1", "False", "(1000000000, 0, 5)", []uint8{}),
	} {
		movie, notices := read(t, dataset.Frames, content, options{})
		equal(t, movie, nil)
		equal(t, notices, "")
	}
}
