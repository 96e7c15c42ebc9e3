--TEST--
A subclass brings its own cipher
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Encoders\OffloadEncoderEncrypted;
use Aol\Offload\Encoders\OffloadEncoderStandard;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$standard = new OffloadEncoderStandard();
$custom = new class ($standard, 'x', ['x' => 'key']) extends OffloadEncoderEncrypted {
    protected function encrypt($string, $key)
    {
        return $key . strrev($string);
    }

    protected function decrypt($string, $key)
    {
        return strrev(substr($string, strlen($key)));
    }
};
Show::fact('encoded', $custom->encode(5));
Show::fact('decoded', $custom->decode($custom->encode(5)));
?>
--EXPECT--
encoded: "x:key;5:i"
decoded: 5
