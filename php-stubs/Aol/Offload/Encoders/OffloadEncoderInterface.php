<?php

declare(strict_types=1);

namespace Aol\Offload\Encoders;

/** Turns entries into strings and back. */
interface OffloadEncoderInterface
{
    /**
     * @param mixed $object
     * @return string
     */
    public function encode($object);

    /**
     * @param string|false|null $string
     * @return mixed
     */
    public function decode($string);
}
