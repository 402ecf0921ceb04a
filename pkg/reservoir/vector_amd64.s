//go:build !purego

// The AVX-512 kernel for plain stages; see vector.go. Each block names the scalar
// function that it repeats, operation for operation, leaving out the terms that are
// zero in a plain stage. TestVectorKernelGivesTheSameBits holds the two together.
//
// Operands are in Go's order: VSUBPD b, a, r is r = a − b, and VCMPPD $LT, b, a is a < b.

#include "textflag.h"
#include "go_asm.h"

#define EQ $0
#define LT $1
#define LE $2
#define GE $13
#define GT $14

#define AVAILABLE Z1
#define EXCESS    Z2
#define BYPASS_TO Z3
#define BASE      Z4
#define OFFSET    Z5
#define FULL_HEAD Z6
#define NUDGE     Z7
#define TOP       Z8
#define TOP_E     Z9  // the energy at the limit
#define ENERGY    Z10 // the target, and then what is delivered
#define WATER     Z11 // through the turbines
#define FLOOR     Z12
#define WORK      Z13
#define Q         Z14 // where a piece is wanted
#define A         Z16 // a piece
#define B         Z17
#define END       Z18
#define X         Z19 // where a segment is wanted
#define SEG_LO    Z20 // a segment
#define SEG_A     Z21
#define SEG_B     Z22
#define SEG_STEEP Z23
#define T1        Z24
#define T2        Z25
#define T3        Z26
#define DEMAND    Z30
#define ZERO      Z31

#define ACTIVE   K1 // the lanes that a step works on
#define KEPT     K2 // the lanes not left to the scalar code
#define AT_LIMIT K3
#define PENDING  K4
#define RISING   K5

// SEGMENT is Curve.segment at X, trying the segment in a register first.
#define SEGMENT(recent) \
	VBROADCASTSD segment_lo(recent), SEG_LO \
	VBROADCASTSD segment_a(recent), SEG_A \
	VBROADCASTSD segment_b(recent), SEG_B \
	VBROADCASTSD segment_steepest(recent), SEG_STEEP \
	VCMPPD       LT, SEG_LO, X, ACTIVE, K6 \
	VCMPPD.BCST  GE, segment_hi(recent), X, ACTIVE, K7 \
	KORTESTB     K6, K7 \
	JZ           3(PC) \
	CALL         findSegments<>(SB) \
	MOVQ         AX, recent

// PIECE is Stage.piece at Q. It sets A, B and RISING, and leaves in END the level
// outflow of the lanes that are not rising.
#define PIECE(floor, recent) \
	VADDPD      NUDGE, Q, T1 \
	VMAXPD      EXCESS, floor, END \
	VCMPPD      GE, END, T1, RISING \
	VMAXPD      END, T1, T1 \
	VMULPD.BCST plain_drawdown(DI), T1, T1 \
	VSUBPD      T1, BASE, X \
	SEGMENT(recent) \
	VMULPD      BASE, SEG_B, A \
	VADDPD      A, SEG_A, A \
	VMULPD.BCST plain_weight(DI), A, A \
	VADDPD      A, OFFSET, A \
	VSUBPD.BCST plain_tailwater(DI), A, A \
	VMULPD.BCST plain_lever(DI), SEG_B, B \
	KNOTB       RISING, K6 \
	VMULPD.Z    END, B, K6, T1 \
	VSUBPD      T1, A, A \
	VMULPD.BCST plain_keep(DI), A, A \
	VSUBPD.BCST plain_fixedLoss(DI), A, A \
	VMULPD.BCST.Z plain_keep(DI), B, RISING, B

// HEAD is Stage.headOn.
#define HEAD(q, head) \
	VMULPD B, q, head \
	VSUBPD head, A, head \
	VMAXPD ZERO, head, head

// findSegments looks up the lanes in K6 and K7, one distinct segment at a time, and
// returns the last in AX.
TEXT findSegments<>(SB), NOSPLIT|NOFRAME, $0
	KORB K6, K7, K6
	MOVQ plain_level(DI), BX

next:
	VCOMPRESSPD.Z X, K6, Z0
	VSUBSD        Curve_first(BX), X0, X15
	VMULSD        Curve_perBucket(BX), X15, X15
	VMINSD        Curve_lastBucket(BX), X15, X15
	VMAXSD        X31, X15, X15
	VCVTTSD2SIQ   X15, AX
	MOVQ          Curve_buckets(BX), DX
	MOVLQSX       (DX)(AX*4), AX
	IMULQ         $segment__size, AX
	ADDQ          Curve_segments(BX), AX

climb:
	VUCOMISD segment_hi(AX), X0
	JCS      found
	ADDQ     $segment__size, AX
	JMP      climb

found:
	VCMPPD.BCST  GE, segment_lo(AX), X, K6, K7
	VCMPPD.BCST  LT, segment_hi(AX), X, K7, K7
	VBROADCASTSD segment_lo(AX), K7, SEG_LO
	VBROADCASTSD segment_a(AX), K7, SEG_A
	VBROADCASTSD segment_b(AX), K7, SEG_B
	VBROADCASTSD segment_steepest(AX), K7, SEG_STEEP
	KANDNB       K6, K7, K6
	KORTESTB     K6, K6
	JNZ          next
	RET

// func runPlain(k *plain, lanes uint64) (left, short uint64)
TEXT ·runPlain(SB), NOSPLIT, $8-32
	MOVQ         k+0(FP), DI
	MOVQ         lanes+8(FP), SI
	MOVQ         $0, left+16(FP)
	MOVQ         $0, short+24(FP)
	XORQ         CX, CX // the first lane of this vector
	VPXORQ       ZERO, ZERO, ZERO
	VBROADCASTSD plain_demand(DI), DEMAND

	// R8 to R12 hold the segment that each of the five look-ups last ended on.
	// Candidates are mostly alike, so that one is tried first.
	MOVQ plain_level(DI), BX
	MOVQ Curve_segments(BX), R8
	MOVQ R8, R9
	MOVQ R8, R10
	MOVQ R8, R11
	MOVQ R8, R12

vector:
	KMOVB SI, ACTIVE

	// Stage.fill
	MOVQ        plain_storage(DI), AX
	VMOVUPD     (AX)(CX*8), T3
	MOVQ        plain_upstream(DI), AX
	VMOVUPD     (AX)(CX*8), T1
	VADDPD.BCST plain_inflow(DI), T1, T1
	VADDPD      T1, T3, T1
	VMULPD.BCST plain_lossShare(DI), T3, T2
	VADDPD.BCST plain_lossVolume(DI), T2, T2
	VMINPD      T1, T2, T2
	VSUBPD      T2, T1, AVAILABLE
	VSUBPD.BCST plain_maxStorage(DI), AVAILABLE, EXCESS
	VSUBPD.BCST plain_dead(DI), AVAILABLE, BYPASS_TO
	VMAXPD      ZERO, BYPASS_TO, BYPASS_TO
	VMINPD.BCST plain_bypassDemand(DI), BYPASS_TO, BYPASS_TO

	// Stage.fillHead
	VMULPD.BCST plain_startShare(DI), T3, T1
	VMULPD.BCST plain_availableShare(DI), AVAILABLE, T2
	VADDPD      T1, T2, BASE
	VMOVAPD     BASE, X
	SEGMENT(R8)
	VMULPD      BASE, SEG_B, T1
	VADDPD      T1, SEG_A, T1
	VMULPD.BCST plain_offsetWeight(DI), T1, OFFSET
	VSUBPD.BCST plain_tailwater(DI), T1, FULL_HEAD
	VMULPD.BCST plain_keep(DI), FULL_HEAD, FULL_HEAD
	VSUBPD.BCST plain_fixedLoss(DI), FULL_HEAD, FULL_HEAD
	VADDPD.BCST plain_one(DI), AVAILABLE, NUDGE
	VMULPD.BCST plain_nudge(DI), NUDGE, NUDGE
	VCMPPD      GT, ZERO, FULL_HEAD, ACTIVE, ACTIVE

	// Stage.findLimit
	VSUBPD.BCST  plain_minStorage(DI), AVAILABLE, T3
	VMAXPD       ZERO, T3, T3
	VMINPD.BCST  plain_maxTurbine(DI), T3, T3
	VMULPD.BCST  plain_yield(DI), FULL_HEAD, T1
	VBROADCASTSD plain_twiceCapacity(DI), Q
	VDIVPD       T1, Q, Q
	VMINPD       T3, Q, Q
	VMOVAPD      Q, TOP
	PIECE(BYPASS_TO, R9)
	HEAD(Q, T2)
	VMULPD.BCST  plain_yield(DI), Q, TOP_E
	VMULPD       T2, TOP_E, TOP_E
	VCMPPD.BCST  GE, plain_capacity(DI), TOP_E, PENDING
	VMINPD.BCST  plain_capacity(DI), TOP_E, TOP_E
	VMULPD.BCST  plain_lever(DI), SEG_STEEP, T1
	VMULPD       T1, Q, T1
	VCMPPD       GT, T1, T2, ACTIVE, KEPT // energy rises
	VCMPPD       GE, T3, Q, K6
	KORB         K6, PENDING, K6
	KANDB        K6, KEPT, KEPT
	VCMPPD       EQ, ZERO, T3, ACTIVE, K6
	KORB         K6, KEPT, KEPT

	// Stage.decide: at the limit, the solve is for the limit's own volume.
	MOVQ        plain_target(DI), AX
	VMOVUPD     (AX)(CX*8), ENERGY
	VMULPD.BCST plain_reach(DI), TOP_E, T1
	VCMPPD      GE, T1, ENERGY, AT_LIMIT
	VMOVAPD     TOP_E, AT_LIMIT, ENERGY
	VMOVAPD.Z   BYPASS_TO, AT_LIMIT, FLOOR
	VMOVAPD     TOP, WATER
	KANDNB      AT_LIMIT, PENDING, K6
	KANDNB      KEPT, K6, ACTIVE

	// Stage.solve
	VDIVPD.BCST plain_yield(DI), ENERGY, WORK
	VDIVPD      FULL_HEAD, WORK, Q
	VCMPPD      LT, TOP, Q, ACTIVE, ACTIVE
	KORTESTB    ACTIVE, ACTIVE
	JZ          deliver
	PIECE(FLOOR, R10)

root:
	VSUBPD      SEG_LO, BASE, T1
	VMULPD.BCST plain_perDrawdown(DI), T1, T1
	VMAXPD.BCST plain_leastEnd(DI), T1, RISING, END // also in place of 0 × ∞
	VMULPD      A, A, T1
	VMULPD.BCST plain_four(DI), B, T2
	VMULPD      WORK, T2, T2
	VSUBPD      T2, T1, T1
	VCMPPD      GE, ZERO, T1, ACTIVE, K6
	VCMPPD      GT, ZERO, A, K6, K6
	VSQRTPD     T1, T1
	VADDPD      T1, A, T1
	VADDPD      WORK, WORK, T2
	VDIVPD      T1, T2, T1
	VADDPD      NUDGE, END, T2
	VCMPPD      LE, T2, T1, K6, K6
	VMINPD      TOP, T1, K6, WATER
	KANDNB      ACTIVE, K6, ACTIVE
	VCMPPD      LT, TOP, END, ACTIVE, ACTIVE
	KORTESTB    ACTIVE, ACTIVE
	JZ          deliver
	HEAD(END, T1)
	VDIVPD      T1, WORK, T1
	VADDPD      NUDGE, Q, Q
	VMAXPD      END, Q, Q
	VMAXPD      Q, T1, Q // passes over 0 / 0
	VCMPPD      LT, TOP, Q, ACTIVE, ACTIVE
	PIECE(FLOOR, R11)
	JMP         root

deliver:
	// Stage.deliver: a volume within rounding of the demand meets it.
	KANDNB      KEPT, AT_LIMIT, ACTIVE
	VSUBPD      DEMAND, WATER, T1
	VRANGEPD    $11, ZERO, T1, T1 // the absolute value
	VCMPPD.BCST LT, plain_snap(DI), T1, ACTIVE, K6
	VCMPPD      LT, TOP, DEMAND, K6, K6
	VMOVAPD     DEMAND, K6, WATER
	VMOVAPD     DEMAND, K6, FLOOR
	VCMPPD      LT, DEMAND, WATER, ACTIVE, ACTIVE
	VCMPPD.BCST LT, plain_raiseBelow(DI), EXCESS, ACTIVE, ACTIVE
	KORTESTB    ACTIVE, ACTIVE
	JZ          outcome

	// Stage.pass: generation is raised to the demand, or else to the limit.
	VMOVAPD     DEMAND, Q
	PIECE(ZERO, R12)
	HEAD(Q, T2)
	VMULPD.BCST plain_yield(DI), Q, T1
	VMULPD      T2, T1, ACTIVE, ENERGY
	VMOVAPD     DEMAND, ACTIVE, WATER
	VMOVAPD     DEMAND, ACTIVE, FLOOR
	VMULPD.BCST plain_reach(DI), TOP_E, T1
	VCMPPD      GE, T1, ENERGY, ACTIVE, K6
	VCMPPD      GE, TOP, DEMAND, ACTIVE, K7
	KORB        K6, K7, K6
	VMOVAPD     TOP_E, K6, ENERGY
	VMOVAPD     TOP, K6, WATER
	VMOVAPD     BYPASS_TO, K6, FLOOR
	KANDB       K6, PENDING, K6
	KANDNB      KEPT, K6, KEPT

outcome:
	// Stage.book
	VMAXPD       FLOOR, WATER, T1
	VMAXPD       EXCESS, T1, T1
	MOVQ         plain_outflow(DI), AX
	VMOVUPD      T1, (AX)(CX*8)
	VCMPPD       LT, DEMAND, T1, KEPT, K7
	VCMPPD       GT, ZERO, WATER, K6
	VCMPPD       EQ, WATER, T1, K6, K6
	VBROADCASTSD plain_dead(DI), T2
	VBROADCASTSD plain_minStorage(DI), K6, T2
	VMINPD       AVAILABLE, T2, T2
	VSUBPD       T1, AVAILABLE, T1
	VMINPD.BCST  plain_maxStorage(DI), T1, T1
	VMAXPD       T2, T1, T1
	MOVQ         plain_storage(DI), AX
	VMOVUPD      T1, KEPT, (AX)(CX*8)

	// Period.Deviation
	VSUBPD.BCST plain_plan(DI), ENERGY, T1
	VDIVPD.BCST plain_planScale(DI), T1, T1
	VMULPD      T1, T1, T1
	MOVQ        plain_deviation(DI), AX
	VADDPD      (AX)(CX*8), T1, T1
	VMOVUPD     T1, KEPT, (AX)(CX*8)

	KMOVB   K7, AX
	SHLQ    CX, AX
	ORQ     AX, short+24(FP)
	KMOVB   KEPT, AX
	MOVBQZX SI, DX
	XORQ    DX, AX
	SHLQ    CX, AX
	ORQ     AX, left+16(FP)
	ADDQ    $8, CX
	SHRQ    $8, SI
	JNZ     vector
	VZEROUPPER
	RET
