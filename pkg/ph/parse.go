package ph

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// ParseBar reads an interval as [Bar.String] writes it: "[0,4)", "(1,2]",
// "[3,inf)". Infinity may also be written ∞.
func ParseBar(text string) (Bar, error) {
	text = strings.TrimSpace(text)
	fail := func(why string) (Bar, error) { return Bar{}, fmt.Errorf("%q is not a bar: %s", text, why) }
	last := len(text) - 1
	if last < 1 || !strings.Contains("[(", text[:1]) || !strings.Contains("])", text[last:]) || strings.Count(text, ",") != 1 {
		return fail("write two ends between brackets, like [0,4) or (1,inf)")
	}
	birth, death, _ := strings.Cut(text[1:last], ",")
	var b Bar
	var err error
	if b.Birth, err = parseCut(birth, text[0] == '('); err != nil {
		return fail(err.Error())
	}
	if b.Death, err = parseCut(death, text[last] == ']'); err != nil {
		return fail(err.Error())
	}
	if b.Death.less(b.Birth) {
		return fail("it dies before it is born")
	}
	return b, nil
}

func parseCut(text string, after bool) (Cut, error) {
	number, censored := strings.CutSuffix(strings.TrimSpace(text), "*")
	x, err := strconv.ParseFloat(strings.NewReplacer("∞", "inf", "−", "-").Replace(number), 64)
	switch {
	case err != nil || math.IsNaN(x) || censored && !math.IsInf(x, 0):
		return Cut{}, fmt.Errorf("%q is not a number that a float64 can hold", strings.TrimSpace(text))
	case censored && x < 0:
		return Censored().Neg(), nil
	case censored:
		return Censored(), nil
	case after:
		return After(x), nil
	}
	return Before(x), nil
}

// ParseBarcode reads a list of bars, separated by spaces or commas, with or
// without braces around it: "[0,4) [1,3)" or "{[0,4), [1,3)}".
func ParseBarcode(text string) (Barcode, error) {
	const separators = ", \t\r\n"
	text = strings.TrimSpace(text)
	if strings.HasPrefix(text, "{") && strings.HasSuffix(text, "}") {
		text = text[1 : len(text)-1]
	}
	var bc Barcode
	for text = strings.Trim(text, separators); text != ""; text = strings.TrimLeft(text, separators) {
		end := strings.IndexAny(text, "])") + 1
		if end == 0 {
			end = len(text)
		}
		b, err := ParseBar(text[:end])
		if err != nil {
			return nil, fmt.Errorf("bar %d: %w", len(bc), err)
		}
		bc, text = append(bc, b), text[end:]
	}
	return bc, nil
}
