export * from '@aulid/level';
