package testbed

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Root is the repository's folder.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// Recording reads a real reply from the folder beside the repository. The
// recordings are not ours to publish, so the test is skipped without them.
func Recording(t testing.TB, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(Root(), "..", "shared", "recordings", name))
	if errors.Is(err, os.ErrNotExist) {
		t.Skip("the recordings are absent")
	}
	Must(t, err)
	return content
}

// Terraform returns the binary to test with. Without one the tests must fail,
// since skipping them would pass for success.
func Terraform() (string, error) {
	for _, name := range []string{os.Getenv("TF_ACC_TERRAFORM_PATH"), "terraform", "tofu", filepath.Join(Root(), ".tools", "terraform")} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("neither terraform nor tofu is on PATH; run `make test`, which fetches one")
}

// IsOpenTofu reports whether Terraform is played by OpenTofu.
func IsOpenTofu() bool {
	path, _ := Terraform()
	return filepath.Base(path) == "tofu"
}
