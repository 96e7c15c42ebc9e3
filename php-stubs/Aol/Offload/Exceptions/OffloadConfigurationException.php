<?php

declare(strict_types=1);

namespace Aol\Offload\Exceptions;

/** The encryption key id has a colon, or no key. */
class OffloadConfigurationException extends \Exception
{
}
