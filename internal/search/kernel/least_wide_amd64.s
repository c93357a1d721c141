#include "textflag.h"

// The numbers 0 to 7, one for each lane.
DATA laneNumbers<>+0(SB)/8, $0x0706050403020100
GLOBL laneNumbers<>(SB), RODATA|NOPTR, $8

// FOLD leaves in every lane of z the least of them all, as op compares them.
#define FOLD(op, z) \
	VSHUFF64X2 $0x4e, z, z, Z7 \
	op         Z7, z, z        \
	VSHUFF64X2 $0xb1, z, z, Z7 \
	op         Z7, z, z        \
	VPERMILPD  $0x55, z, Z7    \
	op         Z7, z, z

// func leastWide(costs, v *float64, n int, bound float64) (least float64, at int)
TEXT ·leastWide(SB), NOSPLIT, $0-48
	MOVQ         costs+0(FP), SI
	MOVQ         v+8(FP), DI
	MOVQ         n+16(FP), CX
	VBROADCASTSD bound+24(FP), Z0      // each lane's least slack
	VPTERNLOGQ   $0xff, Z1, Z1, Z1     // and its place, at first −1
	VPMOVZXBQ    laneNumbers<>(SB), Z2 // the places that are looked at
	MOVQ         $8, AX
	VPBROADCASTQ AX, Z3
	JMP          more

eight:
	VMOVUPD   (SI), Z4
	VSUBPD    (DI), Z4, Z4
	VCMPPD    $0x11, Z0, Z4, K1 // less, and no NaN
	VMINPD    Z0, Z4, Z0
	VMOVDQA64 Z2, K1, Z1
	VPADDQ    Z3, Z2, Z2
	ADDQ      $64, SI
	ADDQ      $64, DI
	SUBQ      $8, CX

more:
	CMPQ CX, $8
	JGT  eight

	// The last one to eight are read under a mask.
	MOVL      $1, AX
	SHLL      CX, AX
	DECL      AX
	KMOVB     AX, K2
	VMOVUPD.Z (SI), K2, Z4
	VSUBPD.Z  (DI), Z4, K2, Z4
	VCMPPD    $0x11, Z0, Z4, K2, K1
	VMOVAPD   Z4, K1, Z0
	VMOVDQA64 Z2, K1, Z1

	// Of the lanes that have the least slack, the first place counts. Unsigned, −1 is the last.
	VMOVAPD    Z0, Z5
	FOLD(VMINPD, Z5)
	VCMPPD     $0x04, Z5, Z0, K1 // not equal
	VPTERNLOGQ $0xff, Z1, Z1, K1, Z1
	FOLD(VPMINUQ, Z1)
	VMOVSD     X5, least+32(FP)
	VMOVQ      X1, at+40(FP)
	VZEROUPPER
	RET
