;; XXH3-64 for inputs of more than 240 bytes, with SIMD. xxh3-plain.ts is the same algorithm, and easier to read.
;; After a change, run `node scripts/assemble.js` to make xxh3-binary.ts anew.
;;
;; Memory: the eight accumulators at 0, the 192-byte secret at 64, and the input at 320. The 64 bytes before that are spare.
(module
  (memory (export "memory") 2 2)

  ;; Takes in $count stripes of 64 bytes. Each uses the secret from 8 bytes further on than the one before.
  (func $accumulate (param $input i32) (param $secret i32) (param $count i32)
    ;; Each vector holds two lanes. Products go to a lane's own accumulator, and sums to its neighbour's.
    (local $products0 v128) (local $products1 v128) (local $products2 v128) (local $products3 v128)
    (local $sums0 v128) (local $sums1 v128) (local $sums2 v128) (local $sums3 v128)
    (local $left v128) (local $right v128) (local $lows v128) (local $highs v128)
    (if (i32.eqz (local.get $count)) (then (return)))
    (loop $stripe
      ;; Lanes 0 to 3.
      (local.set $left (v128.load offset=0 (local.get $input)))
      (local.set $right (v128.load offset=16 (local.get $input)))
      (local.set $sums0 (i64x2.add (local.get $sums0) (local.get $left)))
      (local.set $sums1 (i64x2.add (local.get $sums1) (local.get $right)))
      (local.set $left (v128.xor (local.get $left) (v128.load offset=0 (local.get $secret))))
      (local.set $right (v128.xor (local.get $right) (v128.load offset=16 (local.get $secret))))
      (local.set $lows
        (i8x16.shuffle 0 1 2 3 8 9 10 11 16 17 18 19 24 25 26 27 (local.get $left) (local.get $right)))
      (local.set $highs
        (i8x16.shuffle 4 5 6 7 12 13 14 15 20 21 22 23 28 29 30 31 (local.get $left) (local.get $right)))
      (local.set $products0
        (i64x2.add (local.get $products0) (i64x2.extmul_low_i32x4_u (local.get $lows) (local.get $highs))))
      (local.set $products1
        (i64x2.add (local.get $products1) (i64x2.extmul_high_i32x4_u (local.get $lows) (local.get $highs))))

      ;; Lanes 4 to 7.
      (local.set $left (v128.load offset=32 (local.get $input)))
      (local.set $right (v128.load offset=48 (local.get $input)))
      (local.set $sums2 (i64x2.add (local.get $sums2) (local.get $left)))
      (local.set $sums3 (i64x2.add (local.get $sums3) (local.get $right)))
      (local.set $left (v128.xor (local.get $left) (v128.load offset=32 (local.get $secret))))
      (local.set $right (v128.xor (local.get $right) (v128.load offset=48 (local.get $secret))))
      (local.set $lows
        (i8x16.shuffle 0 1 2 3 8 9 10 11 16 17 18 19 24 25 26 27 (local.get $left) (local.get $right)))
      (local.set $highs
        (i8x16.shuffle 4 5 6 7 12 13 14 15 20 21 22 23 28 29 30 31 (local.get $left) (local.get $right)))
      (local.set $products2
        (i64x2.add (local.get $products2) (i64x2.extmul_low_i32x4_u (local.get $lows) (local.get $highs))))
      (local.set $products3
        (i64x2.add (local.get $products3) (i64x2.extmul_high_i32x4_u (local.get $lows) (local.get $highs))))

      (local.set $input (i32.add (local.get $input) (i32.const 64)))
      (local.set $secret (i32.add (local.get $secret) (i32.const 8)))
      (br_if $stripe (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))
    (v128.store (i32.const 0)
      (i64x2.add (i64x2.add (v128.load (i32.const 0)) (local.get $products0))
        (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $sums0) (local.get $sums0))))
    (v128.store (i32.const 16)
      (i64x2.add (i64x2.add (v128.load (i32.const 16)) (local.get $products1))
        (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $sums1) (local.get $sums1))))
    (v128.store (i32.const 32)
      (i64x2.add (i64x2.add (v128.load (i32.const 32)) (local.get $products2))
        (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $sums2) (local.get $sums2))))
    (v128.store (i32.const 48)
      (i64x2.add (i64x2.add (v128.load (i32.const 48)) (local.get $products3))
        (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $sums3) (local.get $sums3)))))

  ;; Ends a block of 16 stripes, with the last 64 bytes of the secret.
  (func $scramble
    (local $at i32) (local $lanes v128)
    (loop $pair
      (local.set $lanes (v128.load (local.get $at)))
      (v128.store (local.get $at)
        (i64x2.mul (v128.const i64x2 0x9E3779B1 0x9E3779B1)
          (v128.xor (v128.load offset=192 (local.get $at))
            (v128.xor (local.get $lanes) (i64x2.shr_u (local.get $lanes) (i32.const 47))))))
      (br_if $pair (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.const 64)))))

  ;; The two halves of a 128-bit product, xored. WebAssembly has no wide multiplication.
  (func $fold (param $left i64) (param $right i64) (result i64)
    (local $leftLow i64) (local $leftHigh i64) (local $rightLow i64) (local $rightHigh i64)
    (local $cross i64) (local $middle i64)
    (local.set $leftLow (i64.and (local.get $left) (i64.const 0xFFFFFFFF)))
    (local.set $leftHigh (i64.shr_u (local.get $left) (i64.const 32)))
    (local.set $rightLow (i64.and (local.get $right) (i64.const 0xFFFFFFFF)))
    (local.set $rightHigh (i64.shr_u (local.get $right) (i64.const 32)))
    (local.set $cross
      (i64.add (i64.mul (local.get $leftHigh) (local.get $rightLow))
        (i64.shr_u (i64.mul (local.get $leftLow) (local.get $rightLow)) (i64.const 32))))
    (local.set $middle
      (i64.add (i64.mul (local.get $leftLow) (local.get $rightHigh))
        (i64.and (local.get $cross) (i64.const 0xFFFFFFFF))))
    (i64.xor (i64.mul (local.get $left) (local.get $right))
      (i64.add (i64.mul (local.get $leftHigh) (local.get $rightHigh))
        (i64.add (i64.shr_u (local.get $cross) (i64.const 32)) (i64.shr_u (local.get $middle) (i64.const 32))))))

  ;; Merges the accumulators, with the secret from its byte 11, and mixes the result.
  (func $merge (param $length i32) (result i64)
    (local $at i32) (local $hash i64)
    (local.set $hash (i64.mul (i64.extend_i32_u (local.get $length)) (i64.const 0x9E3779B185EBCA87)))
    (loop $pair
      (local.set $hash
        (i64.add (local.get $hash)
          (call $fold
            (i64.xor (i64.load (local.get $at)) (i64.load offset=75 (local.get $at)))
            (i64.xor (i64.load offset=8 (local.get $at)) (i64.load offset=83 (local.get $at))))))
      (br_if $pair (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.const 64))))
    (local.set $hash
      (i64.mul (i64.const 0x165667919E3779F9)
        (i64.xor (local.get $hash) (i64.shr_u (local.get $hash) (i64.const 37)))))
    (i64.xor (local.get $hash) (i64.shr_u (local.get $hash) (i64.const 32))))

  ;; The low 32 bits of the hash of $length bytes of input.
  (func (export "hash") (param $length i32) (result i32)
    (local $input i32) (local $stripes i32)
    (v128.store (i32.const 0) (v128.const i64x2 0xC2B2AE3D 0x9E3779B185EBCA87))
    (v128.store (i32.const 16) (v128.const i64x2 0xC2B2AE3D27D4EB4F 0x165667B19E3779F9))
    (v128.store (i32.const 32) (v128.const i64x2 0x85EBCA77C2B2AE63 0x85EBCA77))
    (v128.store (i32.const 48) (v128.const i64x2 0x27D4EB2F165667C5 0x9E3779B1))
    (local.set $input (i32.const 320))
    (local.set $stripes (i32.shr_u (i32.sub (local.get $length) (i32.const 1)) (i32.const 6)))
    (loop $block
      (if (i32.ge_u (local.get $stripes) (i32.const 16))
        (then
          (call $accumulate (local.get $input) (i32.const 64) (i32.const 16))
          (call $scramble)
          (local.set $input (i32.add (local.get $input) (i32.const 1024)))
          (local.set $stripes (i32.sub (local.get $stripes) (i32.const 16)))
          (br $block))))
    (call $accumulate (local.get $input) (i32.const 64) (local.get $stripes))
    ;; The input's last 64 bytes, with the secret from its byte 121.
    (call $accumulate (i32.add (local.get $length) (i32.const 256)) (i32.const 185) (i32.const 1))
    (i32.wrap_i64 (call $merge (local.get $length)))))
