<?php

declare(strict_types=1);

namespace Aol\Offload\Encoders;

/** PHP serialization. Null, false and text in another form decode to null. */
class OffloadEncoderStandard implements OffloadEncoderInterface
{
    public function encode($object)
    {
    }

    public function decode($string)
    {
    }
}
