// A pngcert adapter in Go, connected to image/png, which has no settings.
//
//	Build: go build adapter.go
//	Run:   pngcert run --adapter ./adapter
//
// Standard output carries the protocol, so print anything else to standard error.
package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"os"
	"runtime"
	"strconv"
	"strings"
)

var errLimit = errors.New("the image is too large")

// Replace this function. Return errLimit for a file that is past a size limit.
// Let a panic end the process: it is a crash, not a refusal.
func decode(file []byte) (image.Image, error) {
	picture, err := png.Decode(bytes.NewReader(file))
	if err == png.UnsupportedError("dimension overflow") {
		return nil, errLimit
	}
	return picture, err
}

// straight widens a colour to 16 bits without premultiplying, which would lose the colour of translucent pixels.
func straight(pixel color.Color) [4]uint16 {
	if c, ok := pixel.(color.NRGBA); ok {
		return [4]uint16{uint16(c.R) * 257, uint16(c.G) * 257, uint16(c.B) * 257, uint16(c.A) * 257}
	}
	c := color.NRGBA64Model.Convert(pixel).(color.NRGBA64)
	return [4]uint16{c.R, c.G, c.B, c.A}
}

func answer(file []byte, output *bufio.Writer) {
	picture, err := decode(file)
	if err != nil {
		word := "error"
		if errors.Is(err, errLimit) {
			word = "limit"
		}
		fmt.Fprintln(output, word, strings.Join(strings.Fields(err.Error()), " "))
		return
	}
	depth, bounds := 8, picture.Bounds()
	switch picture.(type) {
	case *image.Gray16, *image.RGBA64, *image.NRGBA64:
		depth = 16
	}
	fmt.Fprintln(output, "image", bounds.Dx(), bounds.Dy(), depth)
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			for _, sample := range straight(picture.At(x, y)) {
				output.WriteByte(byte(sample >> 8))
				if depth == 16 {
					output.WriteByte(byte(sample))
				}
			}
		}
	}
	fmt.Fprintln(output, "ok")
}

func main() {
	input, output := bufio.NewReader(os.Stdin), bufio.NewWriter(os.Stdout)
	// After "supports", list the ancillary chunks that the decoder interprets.
	fmt.Fprintf(output, "pngcert 1\nname image/png %s\nsupports tRNS\nready\n", runtime.Version())
	for output.Flush() == nil {
		line, err := input.ReadString('\n')
		if err != nil {
			return
		}
		words := strings.Fields(line)
		if len(words) > 1 && words[0] == "decode" {
			size, _ := strconv.Atoi(words[1])
			file := make([]byte, size)
			if _, err := io.ReadFull(input, file); err != nil {
				os.Exit(1)
			}
			answer(file, output)
		} else if len(words) > 0 && strings.HasPrefix(words[len(words)-1], "bytes=") {
			// An unknown line is skipped, along with any bytes that it announces.
			size, _ := strconv.Atoi(words[len(words)-1][len("bytes="):])
			input.Discard(size)
		}
	}
}
