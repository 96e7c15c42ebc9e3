--TEST--
A hot value is gone at its deadline
--CGI--
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

// On a busy machine the deadline can pass before the reads are done.
Wait::until(function () use (&$deadline): bool {
    LightCache::set('brief', ['value'], 1);
    $deadline = LightCache::getExpireTS('brief');
    return Hot::read(LightCache::get(...), 'brief') === ['value'];
}, 'repeated hits');
Wait::until(fn () => time() >= $deadline, 'the deadline');
Show::fact('after it', LightCache::get('brief'));
?>
--EXPECT--
after it: null
