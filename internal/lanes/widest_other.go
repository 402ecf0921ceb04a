//go:build !amd64 || purego

package lanes

// Widest is Scalar, as this build has no kernels.
func Widest() InstructionSet { return Scalar }
