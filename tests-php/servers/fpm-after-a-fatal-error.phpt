--TEST--
A fatal error while a value is serialized leaves the next request its own settings
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(['serialize_precision' => 5], workers: 1);
$fpm->send($fpm->page(<<<'PHP'
    class Greedy
    {
        public function __serialize(): array
        {
            return [str_repeat('x', 1 << 30)];
        }
    }
    (new ZM\Cache\SimpleCache())->set('key', new Greedy());
    PHP))->response();
Show::values($fpm->get($fpm->page('echo serialize(M_PI);')), $fpm->crashes());
?>
--EXPECT--
"d:3.1416;" []
