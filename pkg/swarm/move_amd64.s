//go:build !purego

#include "textflag.h"
#include "go_asm.h"

DATA ordinals<>+0(SB)/8, $1
DATA ordinals<>+8(SB)/8, $2
DATA ordinals<>+16(SB)/8, $3
DATA ordinals<>+24(SB)/8, $4
DATA ordinals<>+32(SB)/8, $5
DATA ordinals<>+40(SB)/8, $6
DATA ordinals<>+48(SB)/8, $7
DATA ordinals<>+56(SB)/8, $8
GLOBL ordinals<>(SB), RODATA|NOPTR, $64

#define INERTIA   Z16
#define COGNITIVE Z17
#define SOCIAL    Z18
#define STRIDES   Z19 // 1 to 8 strides
#define EIGHT     Z20 // 8 strides in every lane
#define MIX1      Z21
#define MIX2      Z22
#define LOW_HALF  Z23
#define UNIT      Z24 // 2⁻³²
#define ZERO      Z25
#define COUNTERS  Z26

#define BROADCAST(value, to) \
	MOVQ         value, AX \
	VPBROADCASTQ AX, to

// func moveVector(c *Config, state *islandState, leader []float64, counter uint64)
TEXT ·moveVector(SB), NOSPLIT, $0-48
	MOVQ         c+0(FP), AX
	MOVQ         Config_Upper(AX), R8
	VBROADCASTSD Config_Inertia(AX), INERTIA
	VBROADCASTSD Config_Cognitive(AX), COGNITIVE
	VBROADCASTSD Config_Social(AX), SOCIAL
	MOVQ         state+8(FP), AX
	MOVQ         islandState_Position(AX), DI
	MOVQ         islandState_Position+8(AX), BX // the values left to move
	MOVQ         islandState_Velocity(AX), SI
	MOVQ         islandState_Best(AX), R9
	MOVQ         leader_base+16(FP), R10
	MOVQ         leader_len+24(FP), R11
	MOVQ         counter+40(FP), R12

	BROADCAST($0x9e3779b97f4a7c15, STRIDES)
	MOVQ    AX, R13
	IMULQ   R11, R13 // the strides of one particle
	VPSLLQ  $3, STRIDES, EIGHT
	VPMULLQ ordinals<>(SB), STRIDES, STRIDES
	BROADCAST($0xbf58476d1ce4e5b9, MIX1)
	BROADCAST($0x94d049bb133111eb, MIX2)
	BROADCAST($0xffffffff, LOW_HALF)
	BROADCAST($0x3df0000000000000, UNIT)
	VPXORQ  ZERO, ZERO, ZERO

	// K2 has the lanes of a particle's last vector.
	LEAQ  -1(R11), CX
	ANDQ  $7, CX
	MOVQ  $2, AX
	SHLQ  CX, AX
	DECQ  AX
	KMOVB AX, K2

particle:
	VPBROADCASTQ R12, COUNTERS
	VPADDQ       STRIDES, COUNTERS, COUNTERS
	XORQ         DX, DX
	KXNORB       K1, K1, K1

vector:
	LEAQ  8(DX), CX
	CMPQ  CX, R11
	JLT   2(PC)
	KMOVB K2, K1

	// uniforms
	VPSRLQ    $30, COUNTERS, Z0
	VPXORQ    COUNTERS, Z0, Z0
	VPMULLQ   MIX1, Z0, Z0
	VPSRLQ    $27, Z0, Z1
	VPXORQ    Z1, Z0, Z0
	VPMULLQ   MIX2, Z0, Z0
	VPSRLQ    $31, Z0, Z1
	VPXORQ    Z1, Z0, Z0
	VPANDQ    LOW_HALF, Z0, Z1
	VPSRLQ    $32, Z0, Z0
	VCVTQQ2PD Z0, Z0
	VCVTQQ2PD Z1, Z1
	VMULPD    UNIT, Z0, Z0
	VMULPD    UNIT, Z1, Z1

	VMOVUPD.Z (DI)(DX*8), K1, Z2
	VMOVUPD.Z (R9)(DX*8), K1, Z3
	VMOVUPD.Z (R10)(DX*8), K1, Z4
	VMULPD.Z  (SI)(DX*8), INERTIA, K1, Z5
	VSUBPD    Z2, Z3, Z3
	VSUBPD    Z2, Z4, Z4
	VMULPD    COGNITIVE, Z0, Z0
	VMULPD    SOCIAL, Z1, Z1
	VMULPD    Z3, Z0, Z0
	VMULPD    Z4, Z1, Z1
	VADDPD    Z0, Z5, Z5
	VADDPD    Z1, Z5, Z5
	VADDPD    Z5, Z2, Z2
	VMAXPD    Z2, ZERO, Z2
	VMINPD.Z  (R8)(DX*8), Z2, K1, Z2
	VMOVUPD   Z5, K1, (SI)(DX*8)
	VMOVUPD   Z2, K1, (DI)(DX*8)

	VPADDQ EIGHT, COUNTERS, COUNTERS
	MOVQ   CX, DX
	CMPQ   DX, R11
	JLT    vector

	ADDQ R13, R12
	LEAQ (DI)(R11*8), DI
	LEAQ (SI)(R11*8), SI
	LEAQ (R9)(R11*8), R9
	SUBQ R11, BX
	JGT  particle
	VZEROUPPER
	RET
