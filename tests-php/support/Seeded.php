<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use Random\Engine\Mt19937;
use Random\Randomizer;

/** Choices that are the same in every process that has the seed. */
final class Seeded
{
    private readonly Randomizer $random;

    public function __construct(int $seed)
    {
        $this->random = new Randomizer(new Mt19937($seed));
    }

    public function int(int $min, int $max): int
    {
        return $this->random->getInt($min, $max);
    }

    /** @param list<mixed> $choices */
    public function pick(array $choices): mixed
    {
        return $choices[$this->int(0, count($choices) - 1)];
    }
}
