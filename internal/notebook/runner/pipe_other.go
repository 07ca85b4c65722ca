//go:build !unix

package runner

import "errors"

func makeFIFO(string) error {
	return errors.New("notebooks need Linux or macOS, as GoNB does; on Windows, use WSL")
}
