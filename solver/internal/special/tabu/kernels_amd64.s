//go:build !purego

// The AVX2 forms of kernels.go, eight orders to a vector.

#include "go_asm.h"
#include "textflag.h"

// ROW turns the number of a vector into its address.
#define ROW(register) \
	SHLQ $5, register \
	ADDQ SI, register

// SPREAD copies AX to all lanes.
#define SPREAD(half, whole) \
	VMOVD        AX, half \
	VPBROADCASTD half, whole

TEXT ·joinTailsVector(SB), NOSPLIT, $0-32
	MOVQ tails+0(FP), SI
	MOVL row+8(FP), DI
	MOVL width+12(FP), CX
	MOVL oneRow+16(FP), BX
	MOVL otherRow+24(FP), DX
	MOVL oneTime+20(FP), AX
	SPREAD(X0, Y0)
	MOVL otherTime+28(FP), AX
	SPREAD(X1, Y1)
	ROW(DI)
	ROW(BX)
	ROW(DX)

next:
	VPADDD  (BX), Y0, Y2
	VPADDD  (DX), Y1, Y3
	VPMAXSD Y2, Y3, Y2
	VMOVDQU Y2, (DI)
	ADDQ    $32, BX
	ADDQ    $32, DX
	ADDQ    $32, DI
	DECL    CX
	JNZ     next
	VZEROUPPER
	RET

TEXT ·costThroughVector(SB), NOSPLIT, $0-60
	MOVQ  tails+0(FP), SI
	MOVQ  orders+8(FP), DI
	MOVQ  width+16(FP), CX
	MOVL  row+40(FP), BX
	SHLQ  $5, BX
	MOVL  time+44(FP), AX
	SPREAD(X0, Y0)
	MOVL  slack+48(FP), AX
	SPREAD(X1, Y1)
	VPXOR Y6, Y6, Y6
	VPXOR Y7, Y7, Y7

nextVector:
	VMOVDQU  orderVectors_ends(DI), Y2
	VPADDD   (SI)(BX*1), Y0, Y3
	VPCMPEQD Y2, Y3, Y3
	VPAND    Y1, Y3, Y3
	VPSUBD   Y3, Y2, Y2
	MOVQ     exits+24(FP), R8
	MOVQ     count+32(FP), R9

nextExit:
	MOVL         exit_row(R8), DX
	SHLQ         $5, DX
	VPBROADCASTD exit_time(R8), Y3
	VPADDD       (SI)(DX*1), Y3, Y3
	VPMAXSD      Y3, Y2, Y2
	ADDQ         $exit__size, R8
	DECQ         R9
	JNZ          nextExit

	VPSUBD  orderVectors_dues(DI), Y2, Y2
	VPMAXSD Y6, Y2, Y2
	VPMULLD orderVectors_weights(DI), Y2, Y2
	VPADDD  Y2, Y7, Y7
	ADDQ    $32, SI
	ADDQ    $orderVectors__size, DI
	DECQ    CX
	JNZ     nextVector

	VEXTRACTI128 $1, Y7, X2
	VPADDD       X2, X7, X7
	VPHADDD      X7, X7, X7
	VPHADDD      X7, X7, X7
	VMOVD        X7, AX
	MOVL         AX, ret+56(FP)
	VZEROUPPER
	RET
