//go:build !purego

// The AVX2 form of relax, eight jobs to a vector.

#include "go_asm.h"
#include "textflag.h"

DATA firstJobs<>+0(SB)/8, $0x0000000100000000
DATA firstJobs<>+8(SB)/8, $0x0000000300000002
DATA firstJobs<>+16(SB)/8, $0x0000000500000004
DATA firstJobs<>+24(SB)/8, $0x0000000700000006
DATA firstJobs<>+32(SB)/4, $const_lanes
DATA firstJobs<>+36(SB)/4, $const_barred
GLOBL firstJobs<>(SB), RODATA|NOPTR, $40

// SPREAD_LEAST copies the least lane to all. It uses Y1.
#define SPREAD_LEAST(from, to) \
	VPERM2I128 $1, from, from, Y1 \
	VPMINSD    Y1, from, to       \
	VPSHUFD    $0x4e, to, Y1      \
	VPMINSD    Y1, to, to         \
	VPSHUFD    $0xb1, to, Y1      \
	VPMINSD    Y1, to, to

// func relaxVector(m *matrix, setups, enter *int32, from, offset int32) (nearest, length int32)
TEXT ·relaxVector(SB), NOSPLIT, $0-40
	MOVQ         m+0(FP), AX
	MOVQ         matrix_distance(AX), DI
	MOVQ         matrix_via(AX), R8
	MOVQ         matrix_closed(AX), R9
	MOVQ         matrix_stride(AX), CX
	MOVQ         setups+8(FP), SI
	MOVQ         enter+16(FP), DX
	VBROADCASTSS from+24(FP), Y8
	VBROADCASTSS offset+28(FP), Y9
	VMOVDQU      firstJobs<>(SB), Y10
	VPBROADCASTD firstJobs<>+32(SB), Y11
	VPBROADCASTD firstJobs<>+36(SB), Y14
	VMOVDQA      Y14, Y12                // each lane's least distance
	VMOVDQA      Y10, Y13                // and its job
	XORQ         BX, BX

loop:
	VMOVDQU   (R9)(BX*4), Y3
	VPADDD    (SI)(BX*4), Y9, Y0
	VPSUBD    (DX)(BX*4), Y0, Y0
	VPADDD    Y3, Y0, Y0
	VMOVDQU   (DI)(BX*4), Y1
	VPCMPGTD  Y0, Y1, Y2
	VPMINSD   Y0, Y1, Y0
	VMOVDQU   Y0, (DI)(BX*4)
	VMOVDQU   (R8)(BX*4), Y1
	VBLENDVPS Y2, Y8, Y1, Y1
	VMOVDQU   Y1, (R8)(BX*4)
	VPADDD    Y3, Y0, Y0
	VPCMPGTD  Y0, Y12, Y2
	VPMINSD   Y0, Y12, Y12
	VBLENDVPS Y2, Y10, Y13, Y13
	VPADDD    Y11, Y10, Y10
	ADDQ      $const_lanes, BX
	CMPQ      BX, CX
	JLT       loop

	SPREAD_LEAST(Y12, Y0)
	VPCMPEQD  Y0, Y12, Y2
	VBLENDVPS Y2, Y13, Y14, Y13
	SPREAD_LEAST(Y13, Y13)
	VMOVSS    X13, nearest+32(FP)
	VMOVSS    X0, length+36(FP)
	VZEROUPPER
	RET
