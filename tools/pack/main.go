// Command pack writes one platform's zip, manifest and checksums to dist/,
// under the names that a registry and a local mirror expect.
package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"
)

const name = "terraform-provider-smartthings"

func main() {
	root := flag.String("root", ".", "the repository")
	binary := flag.String("binary", "", "the built provider, under the root")
	version := flag.String("version", "", "its version, without a v")
	target := flag.String("target", "", "its platform, such as linux_amd64")
	flag.Parse()
	if err := pack(*root, *binary, *version, *target); err != nil {
		log.Fatal(err)
	}
}

func pack(root, binary, version, target string) error {
	archive, err := zipped(filepath.Join(root, binary), name+"_v"+version+filepath.Ext(binary))
	if err != nil {
		return err
	}
	manifest, err := os.ReadFile(filepath.Join(root, "terraform-registry-manifest.json"))
	if err != nil {
		return err
	}
	prefix := name + "_" + version + "_"
	files := map[string][]byte{prefix + target + ".zip": archive, prefix + "manifest.json": manifest}
	var sums []byte
	for _, file := range slices.Sorted(maps.Keys(files)) {
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(files[file]), file)
	}
	files[prefix+"SHA256SUMS"] = sums

	if err := os.MkdirAll(filepath.Join(root, "dist"), 0o750); err != nil {
		return err
	}
	for _, file := range slices.Sorted(maps.Keys(files)) {
		if err := os.WriteFile(filepath.Join(root, "dist", file), files[file], 0o644); err != nil { //nolint:gosec // They are for publishing.
			return err
		}
		fmt.Println(filepath.Join("dist", file))
	}
	return nil
}

func zipped(path, as string) ([]byte, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	archive, header := zip.NewWriter(&out), &zip.FileHeader{Name: as, Method: zip.Deflate, Modified: time.Now()}
	header.SetMode(0o755)
	entry, err := archive.CreateHeader(header)
	if err == nil {
		_, err = entry.Write(content)
	}
	if err == nil {
		err = archive.Close()
	}
	return out.Bytes(), err
}
