--TEST--
A lent value outlives its key, into shutdown functions and destructors
--CGI--
--INI--
zm_cache.memory=8M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

class Holder
{
    public function __construct(private array $rows)
    {
    }

    public function check(string $when): void
    {
        for ($i = 1; $i <= 5000; $i++) {
            LightCache::set('rows', Samples::rows(50, $i));
        }
        LightCache::unset('rows');
        Show::values($when, $this->rows === Samples::rows(50));
    }

    public function __destruct()
    {
        $this->check('destructor');
    }
}

LightCache::set('rows', Samples::rows(50));
$holder = new Holder(Hot::read(LightCache::get(...), 'rows'));
$holder->check('script');
register_shutdown_function($holder->check(...), 'shutdown function');
?>
--EXPECT--
"script" true
"shutdown function" true
"destructor" true
