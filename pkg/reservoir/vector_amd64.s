//go:build !purego

// The AVX-512 kernel for plain stages; see vector.go. Each block names the scalar
// function that it repeats, operation for operation, leaving out the terms that are
// zero in a plain stage. TestVectorKernelGivesTheSameBits holds the two together.
//
// A stage is one long chain of dependent operations. So it is cut into four short
// passes over the lanes, in each of which the processor overlaps several vectors.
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
#define NUDGE     Z7
#define TOP       Z8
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
#define SEG_HI    Z0
#define SEG_STEEP Z15
#define SEG_A     Z21
#define SEG_B     Z22
#define INDEX     Z23 // of the segment in the window
#define T1        Z24
#define T2        Z25
#define T3        Z26
#define LO_0      Z5 // a window of sixteen segments
#define LO_1      Z6
#define A_0       Z9
#define A_1       Z27
#define B_0       Z28
#define B_1       Z29
#define DEMAND    Z30
#define ZERO      Z31

#define ACTIVE   K1 // the lanes that a step works on
#define KEPT     K2 // the lanes not left to the scalar code
#define AT_LIMIT K3
#define PENDING  K4
#define RISING   K5

// DI is the plain, SI the lanes from this vector on, CX this vector's first lane and
// R9 its number. R8 points to the index of the pass's window, R10 to the window's
// lo column and R11 to its steepest.
#define ROW(name) name(DI)(CX*8)
#define MASK(name) name(DI)(R9*1)

DATA steps<>+0(SB)/8, $8
DATA steps<>+8(SB)/8, $4
DATA steps<>+16(SB)/8, $2
DATA steps<>+24(SB)/8, $1
GLOBL steps<>(SB), RODATA|NOPTR, $32

#define BEGIN_PASS(number) \
	MOVQ lanes+8(FP), SI \
	XORQ CX, CX \
	XORQ R9, R9 \
	LEAQ (plain_windows+8*number)(DI), R8 \
	VMOVAPD ZERO, SEG_LO \
	VMOVAPD ZERO, SEG_HI \
	CALL loadWindow<>(SB)

#define END_PASS(again) \
	ADDQ $8, CX \
	INCQ R9 \
	SHRQ $8, SI \
	JNZ  again

#define PICK(low, high, to) \
	VMOVAPD   INDEX, to \
	VPERMI2PD high, low, to

#define BISECT(step) \
	VPORQ.BCST steps<>+step(SB), INDEX, T1 \
	VPERMI2PD  LO_1, LO_0, T1 \
	VCMPPD     GE, T1, X, K6 \
	VPORQ.BCST steps<>+step(SB), INDEX, K6, INDEX

// SEGMENT is Curve.segment at X. Candidates are mostly alike, so it first tries the
// segments of the vector before.
#define SEGMENT \
	VCMPPD   LT, SEG_LO, X, ACTIVE, K6 \
	VCMPPD   GE, SEG_HI, X, ACTIVE, K7 \
	KORTESTB K6, K7 \
	JZ       2(PC) \
	CALL     searchWindow<>(SB)

// RELOAD takes up what the first pass left.
#define RELOAD \
	VMOVUPD     ROW(plain_available), AVAILABLE \
	VMOVUPD     ROW(plain_base), BASE \
	VMOVUPD     ROW(plain_bypassTo), BYPASS_TO \
	VMOVUPD     ROW(plain_top), TOP \
	VSUBPD.BCST plain_maxStorage(DI), AVAILABLE, EXCESS \
	VADDPD.BCST plain_one(DI), AVAILABLE, NUDGE \
	VMULPD.BCST plain_nudge(DI), NUDGE, NUDGE \
	KMOVB       MASK(plain_kept), KEPT

// PIECE is Stage.piece at Q. It sets A, B and RISING, and leaves in END the level
// outflow of the lanes that are not rising.
#define PIECE(floor) \
	VADDPD      NUDGE, Q, T1 \
	VMAXPD      EXCESS, floor, END \
	VCMPPD      GE, END, T1, RISING \
	VMAXPD      END, T1, T1 \
	VMULPD.BCST plain_drawdown(DI), T1, T1 \
	VSUBPD      T1, BASE, X \
	SEGMENT \
	VMULPD      BASE, SEG_B, A \
	VADDPD      A, SEG_A, A \
	VMULPD.BCST plain_weight(DI), A, A \
	VADDPD      ROW(plain_offset), A, A \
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

// loadWindow loads the window whose first segment R8 points to.
TEXT loadWindow<>(SB), NOSPLIT|NOFRAME, $0
	MOVQ    plain_level(DI), BX
	MOVQ    (R8), AX
	MOVQ    Curve_columns(BX), R10
	MOVQ    Curve_columns+8(BX), DX
	SHLQ    $1, DX // the bytes in a column
	LEAQ    (R10)(AX*8), R10
	LEAQ    (R10)(DX*2), R11
	VMOVUPD (R10), LO_0
	VMOVUPD 64(R10), LO_1
	VMOVUPD (R10)(DX*1), A_0
	VMOVUPD 64(R10)(DX*1), A_1
	VMOVUPD (R11), B_0
	VMOVUPD 64(R11), B_1
	ADDQ    DX, R11
	RET

// searchWindow finds the segments at X by a binary search of the window.
TEXT searchWindow<>(SB), NOSPLIT|NOFRAME, $0
	VCMPPD.BCST    GE, 64(R10), X, K6
	VPBROADCASTQ.Z steps<>+0(SB), K6, INDEX
	BISECT(8)
	BISECT(16)
	BISECT(24)
	PICK(LO_0, LO_1, SEG_LO)
	PICK(A_0, A_1, SEG_A)
	PICK(B_0, B_1, SEG_B)
	VMOVUPD        8(R10), SEG_HI
	VPERMT2PD      72(R10), INDEX, SEG_HI
	VMOVUPD        (R11), SEG_STEEP
	VPERMT2PD      64(R11), INDEX, SEG_STEEP
	VCMPPD.BCST    LT, (R10), X, ACTIVE, K6
	VCMPPD.BCST    GE, 128(R10), X, ACTIVE, K7
	KORTESTB       K6, K7
	JZ             2(PC)
	JMP            findSegments<>(SB)
	RET

// findSegments looks up the lanes in K6 and K7, one distinct segment at a time. It
// then centres the window on the last, as candidates are mostly alike.
TEXT findSegments<>(SB), NOSPLIT|NOFRAME, $0
	KORB K6, K7, K6
	MOVQ plain_level(DI), BX

next:
	VCOMPRESSPD.Z X, K6, T1
	VSUBSD        Curve_first(BX), X24, X26
	VMULSD        Curve_perBucket(BX), X26, X26
	VMINSD        Curve_lastBucket(BX), X26, X26
	VMAXSD        X31, X26, X26
	VCVTTSD2SIQ   X26, AX
	MOVQ          Curve_buckets(BX), DX
	MOVLQSX       (DX)(AX*4), DX
	IMUL3Q        $segment__size, DX, AX
	ADDQ          Curve_segments(BX), AX

climb:
	VUCOMISD segment_hi(AX), X24
	JCS      found
	ADDQ     $segment__size, AX
	INCQ     DX
	JMP      climb

found:
	VCMPPD.BCST  GE, segment_lo(AX), X, K6, K7
	VCMPPD.BCST  LT, segment_hi(AX), X, K7, K7
	VBROADCASTSD segment_lo(AX), K7, SEG_LO
	VBROADCASTSD segment_a(AX), K7, SEG_A
	VBROADCASTSD segment_b(AX), K7, SEG_B
	VBROADCASTSD segment_hi(AX), K7, SEG_HI
	VBROADCASTSD segment_steepest(AX), K7, SEG_STEEP
	KANDNB       K6, K7, K6
	KORTESTB     K6, K6
	JNZ          next

	XORQ    AX, AX
	SUBQ    $(const_window/2), DX
	CMOVQLT AX, DX
	MOVQ    DX, (R8)
	JMP     loadWindow<>(SB)

// func runPlain(k *plain, lanes uint64) (left, short uint64)
TEXT ·runPlain(SB), NOSPLIT, $8-32
	MOVQ         k+0(FP), DI
	XORQ         R12, R12 // left
	XORQ         R13, R13 // short
	VPXORQ       ZERO, ZERO, ZERO
	VBROADCASTSD plain_demand(DI), DEMAND

	BEGIN_PASS(0)

fill:
	// Stage.fill
	KMOVB       SI, ACTIVE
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
	VMOVUPD     AVAILABLE, ROW(plain_available)
	VSUBPD.BCST plain_dead(DI), AVAILABLE, T1
	VMAXPD      ZERO, T1, T1
	VMINPD.BCST plain_bypassDemand(DI), T1, T1
	VMOVUPD     T1, ROW(plain_bypassTo)

	// Stage.fillHead
	VMULPD.BCST plain_startShare(DI), T3, T1
	VMULPD.BCST plain_availableShare(DI), AVAILABLE, T2
	VADDPD      T1, T2, X
	VMOVUPD     X, ROW(plain_base)
	SEGMENT
	VMULPD      X, SEG_B, T1
	VADDPD      T1, SEG_A, T1
	VMULPD.BCST plain_offsetWeight(DI), T1, T2
	VMOVUPD     T2, ROW(plain_offset)
	VSUBPD.BCST plain_tailwater(DI), T1, T1
	VMULPD.BCST plain_keep(DI), T1, T1
	VSUBPD.BCST plain_fixedLoss(DI), T1, T1
	VCMPPD      GT, ZERO, T1, ACTIVE, KEPT
	KMOVB       KEPT, MASK(plain_kept)

	// Stage.findLimit
	VSUBPD.BCST  plain_minStorage(DI), AVAILABLE, T3
	VMAXPD       ZERO, T3, T3
	VMINPD.BCST  plain_maxTurbine(DI), T3, T3
	VMOVUPD      T3, ROW(plain_water)
	VBROADCASTSD plain_one(DI), Q
	VDIVPD       T1, Q, Q
	VMOVUPD      Q, ROW(plain_perMostHead)
	VMULPD.BCST  plain_twiceCapacityWork(DI), Q, Q
	VMINPD       T3, Q, Q
	VMOVUPD      Q, ROW(plain_top)
	END_PASS(fill)

	BEGIN_PASS(1)

limit:
	RELOAD
	KMOVB       KEPT, ACTIVE
	VMOVAPD     TOP, Q
	PIECE(BYPASS_TO)
	HEAD(Q, T3)
	VMULPD.BCST plain_yield(DI), Q, ENERGY
	VMULPD      T3, ENERGY, ENERGY
	VCMPPD.BCST GE, plain_capacity(DI), ENERGY, PENDING
	KMOVB       PENDING, MASK(plain_pending)
	VMINPD.BCST plain_capacity(DI), ENERGY, ENERGY
	VMOVUPD     ENERGY, ROW(plain_topEnergy)
	VMULPD.BCST plain_lever(DI), SEG_STEEP, T1
	VMULPD      T1, Q, T1
	VCMPPD      GT, T1, T3, ACTIVE, KEPT // energy rises
	VCMPPD      GE, ROW(plain_water), Q, K6
	KORB        K6, PENDING, K6
	KANDB       K6, KEPT, KEPT
	VCMPPD      EQ, ROW(plain_water), ZERO, ACTIVE, K6
	KORB        K6, KEPT, KEPT
	KMOVB       KEPT, MASK(plain_kept)

	// Stage.decide: at the limit, the solve is for the limit's own volume.
	MOVQ        plain_target(DI), AX
	VMOVUPD     (AX)(CX*8), T2
	VMULPD.BCST plain_reach(DI), ENERGY, T1
	VCMPPD      GE, T1, T2, AT_LIMIT
	KMOVB       AT_LIMIT, MASK(plain_atLimit)
	VMOVAPD     ENERGY, AT_LIMIT, T2
	VMOVUPD     T2, ROW(plain_energy)
	VMULPD.BCST plain_perYield(DI), T2, T2
	VMOVUPD     T2, ROW(plain_work)
	END_PASS(limit)

	BEGIN_PASS(2)

solve:
	// Stage.solve
	RELOAD
	KMOVB     MASK(plain_atLimit), AT_LIMIT
	KMOVB     MASK(plain_pending), PENDING
	VMOVAPD.Z BYPASS_TO, AT_LIMIT, FLOOR
	VMOVAPD   TOP, WATER
	KANDNB    AT_LIMIT, PENDING, K6
	KANDNB    KEPT, K6, ACTIVE
	KORTESTB  ACTIVE, ACTIVE
	JZ        solved
	VMOVUPD   ROW(plain_work), WORK
	VMULPD    ROW(plain_perMostHead), WORK, Q

piece:
	VCMPPD LT, TOP, Q, ACTIVE, ACTIVE
	PIECE(FLOOR)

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
	JZ          solved
	HEAD(END, T1)
	VDIVPD      T1, WORK, T1
	VADDPD      NUDGE, Q, Q
	VMAXPD      END, Q, Q
	VMAXPD      Q, T1, Q // passes over 0 / 0
	JMP         piece

solved:
	VMOVUPD WATER, ROW(plain_water)
	END_PASS(solve)

	BEGIN_PASS(3)

deliver:
	// Stage.deliver: a volume within rounding of the demand meets it.
	RELOAD
	KMOVB       MASK(plain_atLimit), AT_LIMIT
	VMOVAPD.Z   BYPASS_TO, AT_LIMIT, FLOOR
	VMOVUPD     ROW(plain_water), WATER
	VMOVUPD     ROW(plain_energy), ENERGY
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
	PIECE(ZERO)
	HEAD(Q, T2)
	VMULPD.BCST plain_yield(DI), Q, T1
	VMULPD      T2, T1, ACTIVE, ENERGY
	VMOVAPD     DEMAND, ACTIVE, WATER
	VMOVAPD     DEMAND, ACTIVE, FLOOR
	VMOVUPD     ROW(plain_topEnergy), T3
	VMULPD.BCST plain_reach(DI), T3, T1
	VCMPPD      GE, T1, ENERGY, ACTIVE, K6
	VCMPPD      GE, TOP, DEMAND, ACTIVE, K7
	KORB        K6, K7, K6
	VMOVAPD     T3, K6, ENERGY
	VMOVAPD     TOP, K6, WATER
	VMOVAPD     BYPASS_TO, K6, FLOOR
	KMOVB       MASK(plain_pending), PENDING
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
	VMULPD.BCST plain_perPlanScale(DI), T1, T1
	VMULPD      T1, T1, T1
	MOVQ        plain_deviation(DI), AX
	VADDPD      (AX)(CX*8), T1, T1
	VMOVUPD     T1, KEPT, (AX)(CX*8)

	KMOVB   K7, AX
	SHLQ    CX, AX
	ORQ     AX, R13
	KMOVB   KEPT, AX
	MOVBQZX SI, DX
	XORQ    DX, AX
	SHLQ    CX, AX
	ORQ     AX, R12
	END_PASS(deliver)

	MOVQ R12, left+16(FP)
	MOVQ R13, short+24(FP)
	VZEROUPPER
	RET
