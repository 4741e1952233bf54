//go:build !purego

// The AVX2 forms of walk, lower and placeBlock.

#include "go_asm.h"
#include "textflag.h"

// SUMS leaves the running sums of eight jobs' room in sums, and those without each job's own in room.
#define SUMS(offset, room, sums) \
	VMOVDQU    offset(DI)(BX*4), room \
	VPSLLDQ    $4, room, sums         \
	VPADDD     room, sums, sums       \
	VPSLLDQ    $8, sums, Y5           \
	VPADDD     Y5, sums, sums         \
	VPSHUFD    $0xff, sums, Y5        \
	VPERM2I128 $0x08, Y5, Y5, Y5      \
	VPADDD     Y5, sums, sums         \
	VPSUBD     room, sums, room

// walkVector places a batch of jobs at once, on time or not, and then looks for the first that is late.
//
// func walkVector(due, room *int32, end int64, next int32) (stop int64, first int32)
TEXT ·walkVector(SB), NOSPLIT, $64-44
	MOVQ         due+0(FP), SI
	MOVQ         room+8(FP), DI
	VPBROADCASTD end+16(FP), Y8
	MOVL         next+24(FP), BX
	VPCMPEQD     Y9, Y9, Y9 // picks the last lane

loop:
	SUMS(0, Y0, Y1)
	SUMS(32, Y2, Y3)
	VPERMD    Y1, Y9, Y1
	VPERMD    Y3, Y9, Y3
	VPSUBD    Y0, Y8, Y0
	VPSUBD    Y1, Y8, Y8
	VPSUBD    Y2, Y8, Y2
	VPSUBD    Y3, Y8, Y8
	VMOVDQU   Y0, (SP)
	VMOVDQU   Y2, 32(SP)
	VPCMPGTD  (SI)(BX*4), Y0, Y0
	VPCMPGTD  32(SI)(BX*4), Y2, Y2
	VMOVMSKPS Y0, AX
	VMOVMSKPS Y2, DX
	ADDQ      $const_batch, BX
	SHLL      $8, DX
	ORL       DX, AX
	JZ        loop

	BSFL   AX, AX
	MOVL   (SP)(AX*4), DX
	LEAL   -const_batch(BX)(AX*1), BX
	MOVQ   DX, stop+32(FP)
	MOVL   BX, first+40(FP)
	VZEROUPPER
	RET

// func lowerVector(values, others *float32, count int, price float32)
TEXT ·lowerVector(SB), NOSPLIT, $0-28
	MOVQ         values+0(FP), DI
	MOVQ         others+8(FP), SI
	MOVQ         count+16(FP), CX
	VBROADCASTSS price+24(FP), Y1
	XORQ         AX, AX

loop:
	VADDPS  (SI)(AX*4), Y1, Y0
	VMINPS  (DI)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $const_lanes, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET

DATA laneNumbers<>+0(SB)/4, $0.0
DATA laneNumbers<>+4(SB)/4, $1.0
DATA laneNumbers<>+8(SB)/4, $2.0
DATA laneNumbers<>+12(SB)/4, $3.0
DATA laneNumbers<>+16(SB)/4, $4.0
DATA laneNumbers<>+20(SB)/4, $5.0
DATA laneNumbers<>+24(SB)/4, $6.0
DATA laneNumbers<>+28(SB)/4, $7.0
GLOBL laneNumbers<>(SB), RODATA|NOPTR, $32

// func placeVector(block *[lanes]float32, rest *float32, regular *candidate, count int, prices *float32, lack float32)
TEXT ·placeVector(SB), NOSPLIT, $0-44
	MOVQ         block+0(FP), DI
	MOVQ         rest+8(FP), SI
	MOVQ         regular+16(FP), BX
	MOVQ         count+24(FP), CX
	MOVQ         prices+32(FP), R8
	VBROADCASTSS lack+40(FP), Y4
	VSUBPS       laneNumbers<>(SB), Y4, Y4
	VMOVUPS      (DI), Y0

loop:
	MOVL         candidate_job(BX), AX
	MOVL         candidate_cells(BX), DX
	VBROADCASTSS candidate_cost(BX), Y1
	VBROADCASTSS (R8)(AX*4), Y2
	VBROADCASTSS candidate_slope(BX), Y3
	VSUBPS       Y2, Y1, Y1
	VMULPS       Y4, Y3, Y3
	VADDPS       Y3, Y1, Y1
	VADDPS       (SI)(DX*4), Y1, Y1
	VMINPS       Y0, Y1, Y0
	ADDQ         $candidate__size, BX
	DECQ         CX
	JNZ          loop
	VMOVUPS      Y0, (DI)
	VZEROUPPER
	RET
