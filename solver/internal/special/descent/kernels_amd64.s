//go:build !purego

// AVX2 forms of the kernels in kernels.go, eight moves to a vector.

#include "go_asm.h"
#include "textflag.h"

DATA lanes<>+0(SB)/8, $0x0000000100000000
DATA lanes<>+8(SB)/8, $0x0000000300000002
DATA lanes<>+16(SB)/8, $0x0000000500000004
DATA lanes<>+24(SB)/8, $0x0000000700000006
DATA lanes<>+32(SB)/4, $8
GLOBL lanes<>(SB), RODATA|NOPTR, $36

#define TARDY  R8
#define COST   R9
#define WEIGHT R10
#define EARLY  R11
#define LIMIT  Y15
#define JOIN   Y14

// SPREAD copies a general register to every lane.
#define SPREAD(r, x, y) VMOVD r, x; VPBROADCASTD x, y

// SPREAD_DIFFERENCE copies sums[to] - sums[from] to every lane. It uses AX.
#define SPREAD_DIFFERENCE(sums, from, to, x, y) \
	MOVL (sums)(to*4), AX   \
	SUBL (sums)(from*4), AX \
	SPREAD(AX, x, y)

// LOAD_SUMS takes the timeline in AX, and leaves its length in DX.
#define LOAD_SUMS \
	MOVQ narrowTimeline_sumTardyWeight(AX), TARDY \
	MOVQ narrowTimeline_sumCost(AX), COST         \
	MOVQ narrowTimeline_sumWeight(AX), WEIGHT     \
	MOVQ narrowTimeline_sumEarly(AX), EARLY       \
	MOVQ narrowTimeline_length(AX), DX

// A sieve walks its moves from the last vector down to the first. BEGIN_SIEVE
// takes the first move in DX and the count in CX. BX is the current move, and
// R13 gathers the bits.
#define BEGIN_SIEVE \
	LEAQ -1(CX), BX \
	ANDQ $-8, BX    \
	ADDQ DX, BX     \
	XORQ R13, R13

// NEXT_VECTOR takes the sum of the bounds before the rest in Y0, the rest's
// shift in Y1, and its tardy weight in rest.
#define NEXT_VECTOR(rest, loop) \
	VPMULLD   rest, Y1, Y2  \
	VPSRAD    $31, Y1, Y1   \
	VPADDD    Y1, Y0, Y0    \
	VPADDD    Y2, Y0, Y0    \
	VPCMPGTD  Y0, LIMIT, Y0 \
	VMOVMSKPS Y0, AX        \
	SHLQ      $8, R13       \
	ORQ       AX, R13       \
	SUBQ      $8, BX        \
	CMPQ      BX, DX        \
	JGE       loop

// END_SIEVE clears the bits past the count.
#define END_SIEVE \
	NEGQ CX      \
	SHLQ CX, R13 \
	SHRQ CX, R13 \
	VZEROUPPER

// EARLIER leaves boundEarlier in Y0. minusCost is minus the stretch's cost.
#define EARLIER(shift, tardy, minusCost) \
	VPMULLD tardy, shift, Y0 \
	VPMAXSD minusCost, Y0, Y0

// LATER adds boundLater for the shift in Y1 to Y0. It uses Y2 and Y3.
#define LATER(tardy, weight, early) \
	VPMULLD tardy, Y1, Y2  \
	VPMULLD weight, Y1, Y3 \
	VPADDD  early, Y3, Y3  \
	VPMAXSD Y3, Y2, Y2     \
	VPADDD  Y2, Y0, Y0

// func gatherVector(shifts, setup, index, times *int32, offset int32, count int)
TEXT ·gatherVector(SB), NOSPLIT, $0-48
	MOVQ shifts+0(FP), DI
	MOVQ setup+8(FP), SI
	MOVQ index+16(FP), R8
	MOVQ times+24(FP), R9
	MOVL offset+32(FP), AX
	MOVQ count+40(FP), CX
	SPREAD(AX, X4, Y4)
	XORQ BX, BX

	// Plain loads, since the gather instruction is slower on many CPUs.
loop:
	MOVL         (R8)(BX*4), AX
	MOVL         4(R8)(BX*4), DX
	MOVL         8(R8)(BX*4), R10
	MOVL         12(R8)(BX*4), R11
	VPBROADCASTD (SI)(AX*4), Y0
	VPBROADCASTD (SI)(DX*4), Y1
	VPBROADCASTD (SI)(R10*4), Y2
	VPBROADCASTD (SI)(R11*4), Y3
	VPBLENDD     $0x02, Y1, Y0, Y0
	VPBLENDD     $0x08, Y3, Y2, Y2
	VPBLENDD     $0x0c, Y2, Y0, Y5
	MOVL         16(R8)(BX*4), AX
	MOVL         20(R8)(BX*4), DX
	MOVL         24(R8)(BX*4), R10
	MOVL         28(R8)(BX*4), R11
	VPBROADCASTD (SI)(AX*4), Y0
	VPBROADCASTD (SI)(DX*4), Y1
	VPBROADCASTD (SI)(R10*4), Y2
	VPBROADCASTD (SI)(R11*4), Y3
	VPBLENDD     $0x20, Y1, Y0, Y0
	VPBLENDD     $0x80, Y3, Y2, Y2
	VPBLENDD     $0xc0, Y2, Y0, Y0
	VPBLENDD     $0xf0, Y0, Y5, Y0
	VPADDD       (R9)(BX*4), Y4, Y1
	VPADDD       Y1, Y0, Y0
	VMOVDQU      Y0, (DI)(BX*4)
	ADDQ         $8, BX
	CMPQ         BX, CX
	JLT          loop
	VZEROUPPER
	RET

// func offsetVector(shifts, times *int32, offset int32, count int)
TEXT ·offsetVector(SB), NOSPLIT, $0-32
	MOVQ shifts+0(FP), DI
	MOVQ times+8(FP), SI
	MOVL offset+16(FP), AX
	MOVQ count+24(FP), CX
	SPREAD(AX, X1, Y1)
	XORQ BX, BX

loop:
	VPADDD  (SI)(BX*4), Y1, Y0
	VMOVDQU Y0, (DI)(BX*4)
	ADDQ    $8, BX
	CMPQ    BX, CX
	JLT     loop
	VZEROUPPER
	RET

// func shiftedCostVector(t *narrowTimeline, i, j, k int, former, latter int32) int32
TEXT ·shiftedCostVector(SB), NOSPLIT, $0-44
	MOVQ         t+0(FP), AX
	MOVQ         narrowTimeline_lateness(AX), SI
	MOVQ         narrowTimeline_weightAt(AX), DI
	MOVQ         i+8(FP), BX
	MOVQ         j+16(FP), DX
	MOVQ         k+24(FP), CX
	SPREAD(BX, X4, Y4)
	VPADDD       lanes<>(SB), Y4, Y4 // positions
	SPREAD(DX, X5, Y5)
	SPREAD(CX, X6, Y6)
	MOVL         former+32(FP), AX
	SPREAD(AX, X7, Y7)
	MOVL         latter+36(FP), AX
	SPREAD(AX, X8, Y8)
	VPBROADCASTD lanes<>+32(SB), Y9
	VPXOR        Y10, Y10, Y10
	VPXOR        Y0, Y0, Y0

loop:
	VPCMPGTD  Y4, Y5, Y1
	VPBLENDVB Y1, Y7, Y8, Y1
	VPADDD    (SI)(BX*4), Y1, Y1
	VPMAXSD   Y10, Y1, Y1
	VPCMPGTD  Y4, Y6, Y2
	VPAND     (DI)(BX*4), Y2, Y2
	VPMULLD   Y2, Y1, Y1
	VPADDD    Y1, Y0, Y0
	VPADDD    Y9, Y4, Y4
	ADDQ      $8, BX
	CMPQ      BX, CX
	JLT       loop

	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPADDD       X1, X0, X0
	VMOVD        X0, AX
	VZEROUPPER
	MOVL         AX, ret+40(FP)
	RET

// func sieveBeforeVector(t *narrowTimeline, out, in *int32, a, b, from, count int, join, limit int32) uint64
TEXT ·sieveBeforeVector(SB), NOSPLIT, $0-72
	MOVQ         t+0(FP), AX
	LOAD_SUMS
	MOVQ         a+24(FP), BX
	MOVQ         b+32(FP), CX
	SPREAD_DIFFERENCE(TARDY, BX, CX, X13, Y13)
	SPREAD_DIFFERENCE(COST, CX, BX, X12, Y12)
	SPREAD_DIFFERENCE(TARDY, CX, DX, X11, Y11)
	VPBROADCASTD (TARDY)(BX*4), Y10
	VPBROADCASTD (WEIGHT)(BX*4), Y9
	VPBROADCASTD (EARLY)(BX*4), Y8
	MOVL         join+56(FP), AX
	SPREAD(AX, X14, JOIN)
	MOVL         limit+60(FP), AX
	SPREAD(AX, X15, LIMIT)
	MOVQ         out+8(FP), SI
	MOVQ         in+16(FP), DI
	MOVQ         from+40(FP), DX
	MOVQ         count+48(FP), CX
	BEGIN_SIEVE

loop:
	VMOVDQU (DI)(BX*4), Y1
	EARLIER(Y1, Y13, Y12)
	VPADDD  (SI)(BX*4), Y1, Y1
	VPSUBD  (TARDY)(BX*4), Y10, Y4
	VPSUBD  (WEIGHT)(BX*4), Y9, Y5
	VPSUBD  (EARLY)(BX*4), Y8, Y6
	LATER(Y4, Y5, Y6)
	VPADDD  JOIN, Y1, Y1
	NEXT_VECTOR(Y11, loop)
	END_SIEVE
	MOVQ    R13, ret+64(FP)
	RET

// func sieveBetweenVector(t *narrowTimeline, out, in *int32, a, b, from, count int, join, limit int32) uint64
TEXT ·sieveBetweenVector(SB), NOSPLIT, $0-72
	MOVQ         t+0(FP), AX
	LOAD_SUMS
	MOVQ         a+24(FP), BX
	MOVQ         b+32(FP), CX
	VPBROADCASTD (TARDY)(BX*4), Y13
	VPBROADCASTD (COST)(BX*4), Y12
	SPREAD_DIFFERENCE(TARDY, BX, DX, X11, Y11)
	VPBROADCASTD (TARDY)(CX*4), Y10
	VPBROADCASTD (WEIGHT)(CX*4), Y9
	VPBROADCASTD (EARLY)(CX*4), Y8
	MOVL         join+56(FP), AX
	SPREAD(AX, X14, JOIN)
	MOVL         limit+60(FP), AX
	SPREAD(AX, X15, LIMIT)
	MOVQ         out+8(FP), SI
	MOVQ         in+16(FP), DI
	MOVQ         from+40(FP), DX
	MOVQ         count+48(FP), CX
	BEGIN_SIEVE

loop:
	VMOVDQU (SI)(BX*4), Y1
	VMOVDQU (TARDY)(BX*4), Y4
	VPSUBD  Y4, Y13, Y5
	VMOVDQU (COST)(BX*4), Y6
	VPSUBD  Y12, Y6, Y6
	EARLIER(Y1, Y5, Y6)
	VPADDD  JOIN, Y1, Y1
	VPSUBD  Y10, Y4, Y4
	VMOVDQU (WEIGHT)(BX*4), Y5
	VPSUBD  Y9, Y5, Y5
	VMOVDQU (EARLY)(BX*4), Y6
	VPSUBD  Y8, Y6, Y6
	LATER(Y4, Y5, Y6)
	VPADDD  (DI)(BX*4), Y1, Y1
	NEXT_VECTOR(Y11, loop)
	END_SIEVE
	MOVQ    R13, ret+64(FP)
	RET

// func sieveAfterVector(t *narrowTimeline, out, in *int32, a, b, from, count int, join, limit int32) uint64
TEXT ·sieveAfterVector(SB), NOSPLIT, $0-72
	MOVQ         t+0(FP), AX
	LOAD_SUMS
	MOVQ         a+24(FP), BX
	MOVQ         b+32(FP), CX
	VPBROADCASTD (TARDY)(CX*4), Y13
	VPBROADCASTD (COST)(CX*4), Y12
	VPBROADCASTD (TARDY)(DX*4), Y11
	SPREAD_DIFFERENCE(TARDY, BX, CX, X10, Y10)
	SPREAD_DIFFERENCE(WEIGHT, BX, CX, X9, Y9)
	SPREAD_DIFFERENCE(EARLY, BX, CX, X8, Y8)
	MOVL         join+56(FP), AX
	SPREAD(AX, X14, JOIN)
	MOVL         limit+60(FP), AX
	SPREAD(AX, X15, LIMIT)
	MOVQ         out+8(FP), SI
	MOVQ         in+16(FP), DI
	MOVQ         from+40(FP), DX
	MOVQ         count+48(FP), CX
	BEGIN_SIEVE

loop:
	VMOVDQU (TARDY)(BX*4), Y4
	VPSUBD  Y13, Y4, Y5
	VPSUBD  (COST)(BX*4), Y12, Y6
	EARLIER(JOIN, Y5, Y6)
	VPADDD  (DI)(BX*4), JOIN, Y1
	LATER(Y10, Y9, Y8)
	VPADDD  (SI)(BX*4), Y1, Y1
	VPSUBD  Y4, Y11, Y4
	NEXT_VECTOR(Y4, loop)
	END_SIEVE
	MOVQ    R13, ret+64(FP)
	RET

#define LATENESS  R10
#define WEIGHT_AT R11

// BEGIN_SWAPS takes the timeline in AX, the arcs in R12 and the fixed position
// in BX. It spreads that job's lateness in Y13 and its weight in Y12, zeroes
// Y14, and leaves the timeline's length in DX.
#define BEGIN_SWAPS \
	MOVQ         narrowTimeline_sumTardyWeight(AX), TARDY \
	MOVQ         narrowTimeline_sumCost(AX), COST         \
	MOVQ         narrowTimeline_lateness(AX), LATENESS    \
	MOVQ         narrowTimeline_weightAt(AX), WEIGHT_AT   \
	MOVQ         narrowTimeline_length(AX), DX            \
	VPBROADCASTD (LATENESS)(BX*4), Y13                    \
	VPBROADCASTD (WEIGHT_AT)(BX*4), Y12                   \
	VPXOR        Y14, Y14, Y14

// ADD_ARC adds one of the swap's arcs to the shift in from, into Y1.
#define ADD_ARC(arc, from) \
	MOVQ   arc(R12), AX \
	VPADDD (AX)(BX*4), from, Y1

// CHANGE_OF leaves changeOf for the shift in Y1 in result. It uses Y3.
#define CHANGE_OF(lateness, weight, result) \
	VPADDD  lateness, Y1, result \
	VPMAXSD Y14, result, result  \
	VPMAXSD lateness, Y14, Y3    \
	VPSUBD  Y3, result, result   \
	VPMULLD weight, result, result

// func sieveSwapsBeforeVector(t *narrowTimeline, arcs *narrowSwapArcs, fixed, from, count int, limit int32) uint64
TEXT ·sieveSwapsBeforeVector(SB), NOSPLIT, $0-56
	MOVQ         t+0(FP), AX
	MOVQ         arcs+8(FP), R12
	MOVQ         fixed+16(FP), BX
	BEGIN_SWAPS
	VPBROADCASTD (TARDY)(BX*4), Y10
	VPBROADCASTD (COST)(BX*4), Y9
	INCQ         BX
	SPREAD_DIFFERENCE(TARDY, BX, DX, X11, Y11)
	MOVL         limit+40(FP), AX
	SPREAD(AX, X15, LIMIT)
	MOVQ         from+24(FP), DX
	MOVQ         count+32(FP), CX
	BEGIN_SIEVE

loop:
	ADD_ARC(narrowSwapArcs_intoLatter, Y14)
	CHANGE_OF(Y13, Y12, Y7)
	ADD_ARC(narrowSwapArcs_intoMiddle, Y1)
	VPSUBD  4(TARDY)(BX*4), Y10, Y4
	VMOVDQU 4(COST)(BX*4), Y5
	VPSUBD  Y9, Y5, Y5
	EARLIER(Y1, Y4, Y5)
	ADD_ARC(narrowSwapArcs_intoFormer, Y1)
	CHANGE_OF((LATENESS)(BX*4), (WEIGHT_AT)(BX*4), Y6)
	VPADDD  Y7, Y0, Y0
	VPADDD  Y6, Y0, Y0
	ADD_ARC(narrowSwapArcs_intoRest, Y1)
	NEXT_VECTOR(Y11, loop)
	END_SIEVE
	MOVQ    R13, ret+48(FP)
	RET

// func sieveSwapsAfterVector(t *narrowTimeline, arcs *narrowSwapArcs, fixed, from, count int, limit int32) uint64
TEXT ·sieveSwapsAfterVector(SB), NOSPLIT, $0-56
	MOVQ         t+0(FP), AX
	MOVQ         arcs+8(FP), R12
	MOVQ         fixed+16(FP), BX
	BEGIN_SWAPS
	VPBROADCASTD (TARDY)(DX*4), Y11
	VPBROADCASTD 4(TARDY)(BX*4), Y10
	VPBROADCASTD 4(COST)(BX*4), Y9
	MOVL         limit+40(FP), AX
	SPREAD(AX, X15, LIMIT)
	MOVQ         from+24(FP), DX
	MOVQ         count+32(FP), CX
	BEGIN_SIEVE

loop:
	ADD_ARC(narrowSwapArcs_intoLatter, Y14)
	CHANGE_OF((LATENESS)(BX*4), (WEIGHT_AT)(BX*4), Y7)
	ADD_ARC(narrowSwapArcs_intoMiddle, Y1)
	VMOVDQU (TARDY)(BX*4), Y4
	VPSUBD  Y10, Y4, Y4
	VPSUBD  (COST)(BX*4), Y9, Y5
	EARLIER(Y1, Y4, Y5)
	ADD_ARC(narrowSwapArcs_intoFormer, Y1)
	CHANGE_OF(Y13, Y12, Y6)
	VPADDD  Y7, Y0, Y0
	VPADDD  Y6, Y0, Y0
	ADD_ARC(narrowSwapArcs_intoRest, Y1)
	VPSUBD  4(TARDY)(BX*4), Y11, Y4
	NEXT_VECTOR(Y4, loop)
	END_SIEVE
	MOVQ    R13, ret+48(FP)
	RET
