--TEST--
Status names the argument that it refuses
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Show::attempt('a negative cursor', fn () => Status::scan('pools', -1));
Show::attempt('no limit', fn () => Status::scan('pools', limit: 0));
Show::attempt('no time limit', fn () => Status::summary(NAN));
Show::attempt('another space', fn () => Status::clear('locks'));
?>
--EXPECT--
a negative cursor: ValueError: ZM\Cache\Status::scan(): Argument #2 ($cursor) must be greater than or equal to 0
no limit: ValueError: ZM\Cache\Status::scan(): Argument #3 ($limit) must be greater than or equal to 1
no time limit: ValueError: ZM\Cache\Status::summary(): Argument #1 ($timeLimit) must be greater than or equal to 0
another space: ValueError: ZM\Cache\Status::clear(): Argument #1 ($space) must be one of light_cache, worker_cache, pools, offload, apcu, origin
