<?php

declare(strict_types=1);

namespace Aol\Offload\Exceptions;

/** A value has no key id or an unknown one, could not be decrypted, or made the base encoder throw. */
class OffloadEncoderException extends \RuntimeException
{
}
