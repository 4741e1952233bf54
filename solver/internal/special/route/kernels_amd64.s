//go:build !purego

// AVX2 forms of the kernels in kernels.go, four stops to a vector.

#include "go_asm.h"
#include "textflag.h"
#include "weigh_amd64.h"

// The four masks from the k-th on drop the last k lanes.
DATA keep<>+0(SB)/8, $-1
DATA keep<>+8(SB)/8, $-1
DATA keep<>+16(SB)/8, $-1
DATA keep<>+24(SB)/8, $-1
GLOBL keep<>(SB), RODATA|NOPTR, $64

// CHANGE leaves the change of cost at the stops from BX in Y0. Y10 is the direction, and Y11 the offset less that.
#define CHANGE \
	VMOVDQU  (R9)(BX*8), Y2      \
	VPXOR    (SI)(BX*8), Y10, Y0 \
	VPADDQ   Y11, Y0, Y0         \
	VPSUBQ   Y2, Y0, Y0          \
	VMOVDQU  (R8)(BX*8), Y1      \
	VPSUBQ   Y2, Y1, Y1          \
	VPCMPGTQ Y12, Y0, Y2         \
	VPAND    Y2, Y0, Y0          \
	VPCMPGTQ Y12, Y1, Y2         \
	VPAND    Y2, Y1, Y1          \
	VPSUBQ   Y1, Y0, Y0          \
	VMOVDQU  (R10)(BX*8), Y1     \
	WEIGH(Y1, Y0)

// func lateChangeVector(s *stops, times *int64, first, last int, offset int64, way direction) int64
TEXT ·lateChangeVector(SB), NOSPLIT, $0-56
	MOVQ         s+0(FP), AX
	MOVQ         stops_end(AX), R8
	MOVQ         stops_due(AX), R9
	MOVQ         stops_weight(AX), R10
	MOVQ         times+8(FP), SI
	MOVQ         first+16(FP), BX
	MOVQ         last+24(FP), CX
	SUBQ         $3, CX                // the first stop of a vector that ends at the last
	VPBROADCASTQ way+40(FP), Y10
	VPBROADCASTQ offset+32(FP), Y11
	VPSUBQ       Y10, Y11, Y11
	VPXOR        Y12, Y12, Y12
	VPXOR        Y13, Y13, Y13
	JMP          test

loop:
	CHANGE
	VPADDQ Y0, Y13, Y13
	ADDQ   $4, BX

test:
	CMPQ BX, CX
	JLT  loop

	CHANGE
	SUBQ         CX, BX
	LEAQ         keep<>(SB), AX
	VPAND        (AX)(BX*8), Y0, Y0
	VPADDQ       Y13, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDQ       X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPADDQ       X1, X0, X0
	VMOVQ        X0, ret+48(FP)
	VZEROUPPER
	RET

// RUN stores the running sums of a vector, after the total so far, and adds it to that. It uses Y3.
#define RUN(value, total, sums) \
	VPSLLDQ  $8, value, Y3      \
	VPADDQ   Y3, value, value   \
	VPERMQ   $0x50, value, Y3   \
	VPBLENDD $0x0f, Y12, Y3, Y3 \
	VPADDQ   Y3, value, value   \
	VPADDQ   total, value, Y3   \
	VMOVDQU  Y3, (sums)(BX*8)   \
	VPERMQ   $0xff, value, Y3   \
	VPADDQ   Y3, total, total

// func sumLateVector(s *stops, from, last int)
TEXT ·sumLateVector(SB), NOSPLIT, $0-24
	MOVQ         s+0(FP), AX
	MOVQ         stops_end(AX), R8
	MOVQ         stops_due(AX), R9
	MOVQ         stops_weight(AX), R10
	MOVQ         stops_back(AX), R11
	MOVQ         stops_sumWeight(AX), SI
	MOVQ         stops_sumTimes(AX), DI
	MOVQ         from+8(FP), BX
	MOVQ         last+16(FP), CX
	VPBROADCASTQ -8(SI)(BX*8), Y10
	VPBROADCASTQ -8(DI)(BX*8), Y11
	VPXOR        Y12, Y12, Y12

loop:
	VMOVDQU  (R8)(BX*8), Y0
	VPCMPGTQ (R9)(BX*8), Y0, Y1
	VPAND    (R10)(BX*8), Y1, Y1
	VPADDQ   (R11)(BX*8), Y0, Y0
	WEIGH(Y1, Y0)
	RUN(Y1, Y10, SI)
	RUN(Y0, Y11, DI)
	ADDQ     $4, BX
	CMPQ     BX, CX
	JLE      loop
	VZEROUPPER
	RET

// func shiftVector(times *int64, count int, by int64)
TEXT ·shiftVector(SB), NOSPLIT, $0-24
	MOVQ         times+0(FP), DI
	MOVQ         count+8(FP), CX
	VPBROADCASTQ by+16(FP), Y1

loop:
	VPADDQ  (DI), Y1, Y0
	VMOVDQU Y0, (DI)
	ADDQ    $32, DI
	SUBQ    $4, CX
	JGT     loop
	VZEROUPPER
	RET
