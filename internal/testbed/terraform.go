package testbed

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
)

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

// Environment is all that Terraform and the provider get of this machine's.
func Environment(home string) []string {
	return []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + home, "CHECKPOINT_DISABLE=1", "TF_INPUT=0",
		// A run is short and others fill the cores, so keys, threads and collections would be a quarter of its cost.
		"TF_DISABLE_PLUGIN_TLS=1", "GOMAXPROCS=1", "GOGC=400",
	}
}
