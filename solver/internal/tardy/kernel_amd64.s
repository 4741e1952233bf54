//go:build !purego

// The AVX2 form of walk. It places a batch of jobs at once, on time or not, and then looks for the first that is late.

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
