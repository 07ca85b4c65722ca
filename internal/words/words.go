// Package words puts numbers into sentences.
package words

import "fmt"

// Count writes a number of things: "1 point", "2 points".
func Count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprint(n, " ", thing)
}
